// SPDX-License-Identifier: GPL-3.0-or-later
#include "testing.h"

#include <gnuradio/iterlink/simd/instruction_set.h>

#include <cppunit/CompilerOutputter.h>
#include <cppunit/TestResult.h>
#include <cppunit/TestResultCollector.h>

#include <iostream>

int main()
try {
    constexpr int skipped = 77;
    const char* wanted = std::getenv("ITERLINK_SIMD");
    if (wanted != nullptr && gr::iterlink::instruction_set() != wanted) {
        std::cout << "This machine has no " << wanted << ".\n";
        return skipped;
    }
    CppUnit::TestResult result;
    CppUnit::TestResultCollector collector;
    result.addListener(&collector);
    gr::iterlink::testing::suite().run(&result);
    CppUnit::CompilerOutputter(&collector, std::cout).write();
    return collector.wasSuccessful() && collector.runTests() > 0 ? 0 : 1;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
