// SPDX-License-Identifier: GPL-3.0-or-later
#include "testing.h"

#include <gnuradio/iterlink/simd/instruction_set.h>

#include <cppunit/BriefTestProgressListener.h>
#include <cppunit/CompilerOutputter.h>
#include <cppunit/TestResult.h>
#include <cppunit/TestResultCollector.h>

#include <iostream>

//! Arguments choose the tests whose names contain one of them.
int main(int count, char** words)
try {
    constexpr int skipped = 77;
    const char* wanted = std::getenv("ITERLINK_SIMD");
    if (wanted != nullptr && gr::iterlink::instruction_set() != wanted) {
        std::cout << "This machine has no " << wanted << ".\n";
        return skipped;
    }
    CppUnit::TestResult result;
    CppUnit::TestResultCollector collector;
    // Emulated runs are long, and a crash should show which test it ended.
    CppUnit::BriefTestProgressListener progress;
    result.addListener(&collector);
    result.addListener(&progress);
    for (CppUnit::Test* test : gr::iterlink::testing::suite().getTests())
        if (count == 1 || std::any_of(words + 1, words + count, [&](const char* part) {
                return test->getName().find(part) != std::string::npos;
            }))
            test->run(&result);
    CppUnit::CompilerOutputter(&collector, std::cout).write();
    return collector.wasSuccessful() && collector.runTests() > 0 ? 0 : 1;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
