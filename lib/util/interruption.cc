// SPDX-License-Identifier: GPL-3.0-or-later
#include "util/interruption.h"

#include <atomic>

namespace gr::iterlink {
namespace {

std::atomic<void (*)()> interruption_check = nullptr;

} // namespace

void set_interruption_check(void (*check)()) { interruption_check = check; }

void check_interruption()
{
    if (const auto check = interruption_check.load())
        check();
}

} // namespace gr::iterlink
