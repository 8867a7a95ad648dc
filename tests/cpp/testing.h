// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "util/random.h"

#include <gnuradio/iterlink/channel/noise.h>
#include <gnuradio/iterlink/detection/detector.h>

#include <cppunit/TestAssert.h>
#include <cppunit/TestCase.h>
#include <cppunit/TestSuite.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

namespace gr::iterlink::testing {

using bytes = std::vector<std::uint8_t>;
using llrs = std::vector<float>;
using samples = std::vector<sample>;

inline CppUnit::TestSuite& suite()
{
    static CppUnit::TestSuite all("kit");
    return all;
}

class function_test : public CppUnit::TestCase
{
public:
    static bool add(const char* name, void (*body)())
    {
        suite().addTest(new function_test(name, body));
        return true;
    }

    void runTest() override { d_body(); }

private:
    function_test(const char* name, void (*body)()) : TestCase(name), d_body(body) {}

    void (*d_body)();
};

inline bytes
random_bytes(random_stream& random, std::size_t count, std::uint32_t values = 256)
{
    bytes drawn(count);
    std::generate(drawn.begin(), drawn.end(), [&] { return random.below(values); });
    return drawn;
}

inline bytes random_bits(random_stream& random, std::size_t count)
{
    return random_bytes(random, count, 2);
}

//! Up to `largest` either way, on the max-log decoder's grid of sixteenths.
inline llrs random_llrs(random_stream& random, std::size_t count, float largest)
{
    llrs drawn(count);
    std::generate(drawn.begin(), drawn.end(), [&] {
        return std::round((2 * random.uniform() - 1) * largest * 16) / 16;
    });
    return drawn;
}

inline int count_errors(const bytes& bits, std::span<const float> decided)
{
    int errors = 0;
    for (std::size_t index = 0; index < bits.size(); ++index)
        errors += (decided[index] > 0) != (bits[index] != 0) ? 1 : 0;
    return errors;
}

inline void assert_close(const llrs& expected, const llrs& actual, double tolerance)
{
    CPPUNIT_ASSERT_EQUAL(expected.size(), actual.size());
    for (std::size_t index = 0; index < expected.size(); ++index)
        CPPUNIT_ASSERT_DOUBLES_EQUAL_MESSAGE(
            "at " + std::to_string(index) + " of " + std::to_string(actual.size()),
            std::clamp(expected[index], -30.0F, 30.0F), actual[index], tolerance);
}

inline void assert_finite(const llrs& values)
{
    CPPUNIT_ASSERT(std::all_of(values.begin(), values.end(),
                               [](float llr) { return std::abs(llr) <= 30; }));
}

template <class Call>
void assert_refused(const std::string& cause, const Call& call)
{
    try {
        call();
    } catch (const std::invalid_argument& error) {
        CPPUNIT_ASSERT_MESSAGE(error.what(), std::string(error.what()).find(cause) !=
                                                 std::string::npos);
        return;
    }
    CPPUNIT_FAIL("not refused: " + cause);
}

//! Sums, or with `exact` off maximises, the probabilities of words by the value of each
//! bit.
class bit_marginals
{
public:
    bit_marginals(std::size_t bits, bool exact) : d_exact(exact), d_logs(2 * bits, -1e9)
    {
    }

    void add(const bytes& word, double log_probability)
    {
        for (std::size_t bit = 0; 2 * bit < d_logs.size(); ++bit) {
            double& sum = d_logs[2 * bit + word[bit]];
            sum = std::max(sum, log_probability) +
                  (d_exact ? std::log1p(std::exp(-std::abs(sum - log_probability))) : 0);
        }
    }

    llrs extrinsics(const llrs& priors) const
    {
        llrs result;
        for (std::size_t bit = 0; 2 * bit < d_logs.size(); ++bit)
            result.push_back(
                static_cast<float>(d_logs[2 * bit + 1] - d_logs[2 * bit] - priors[bit]));
        return result;
    }

private:
    bool d_exact;
    std::vector<double> d_logs;
};

inline bytes bits_of(unsigned word, std::size_t count)
{
    bytes bits;
    for (std::size_t bit = 0; bit < count; ++bit)
        bits.push_back(word >> bit & 1);
    return bits;
}

inline double log_probability(const bytes& bits, const llrs& priors)
{
    double sum = 0;
    for (std::size_t bit = 0; bit < priors.size(); ++bit)
        sum += bits[bit] != 0 ? priors[bit] : 0.0;
    return sum;
}

} // namespace gr::iterlink::testing

#define TEST(name)                                                                       \
    static void name();                                                                  \
    static const bool name##_added = function_test::add(#name, name);                    \
    static void name()
