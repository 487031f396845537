// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_TEST_H
#define TWT_TEST_H

#include "ns3/test.h"
#include "ns3/twt-error.h"

#include <cmath>

namespace ns3
{

/// A test case whose checks evaluate their arguments once and name themselves.
class TwtTestCase : public TestCase
{
  protected:
    explicit TwtTestCase(const std::string& name)
        : TestCase(name)
    {
    }

    template <typename Actual, typename Expected>
    void Report(bool passed,
                const char* check,
                const Actual& actual,
                const Expected& expected,
                const char* file,
                int line)
    {
        if (!passed)
        {
            ReportTestFailure(check, TwtJoin(actual), TwtJoin(expected), m_context, file, line);
        }
    }

    void CheckRange(double actual,
                    double low,
                    double high,
                    const char* check,
                    const char* file,
                    int line)
    {
        Report(actual >= low && actual <= high,
               check,
               actual,
               TwtJoin(low, " to ", high),
               file,
               line);
    }

    template <typename Actual, typename Expected>
    void CheckEqual(const Actual& actual,
                    const Expected& expected,
                    const char* check,
                    const char* file,
                    int line)
    {
        if constexpr (std::is_arithmetic_v<Actual>)
        {
            Report(static_cast<double>(actual) == static_cast<double>(expected),
                   check,
                   +actual,
                   +expected,
                   file,
                   line);
        }
        else
        {
            Report(actual == expected, check, actual, expected, file, line);
        }
    }

    template <typename Action>
    void CheckRefused(Action action, const std::string& words, const char* file, int line)
    {
        std::string message = "no refusal";
        try
        {
            action();
        }
        catch (const TwtConfigError& error)
        {
            message = error.what();
        }
        Report(message.find(words) != std::string::npos, "the refusal", message, words, file, line);
    }

    std::string m_context; ///< printed with each failure, to tell the rounds of a loop apart
};

/// A suite that its cases join as they are defined.
class TwtTestSuite : public TestSuite
{
  public:
    explicit TwtTestSuite(const std::string& name)
        : TestSuite(name)
    {
    }

    bool Add(TestCase* test)
    {
        AddTestCase(test);
        return true;
    }
};

// NOLINTBEGIN(bugprone-macro-parentheses): the argument names a class
/// Defines a case of the file's g_suite; the body follows.
#define TWT_TEST(Name)                                                                             \
    class Name : public TwtTestCase                                                                \
    {                                                                                              \
      public:                                                                                      \
        Name()                                                                                     \
            : TwtTestCase(#Name)                                                                   \
        {                                                                                          \
        }                                                                                          \
                                                                                                   \
      private:                                                                                     \
        void DoRun() override;                                                                     \
    };                                                                                             \
    [[maybe_unused]] const bool g_has##Name = g_suite.Add(new (Name));                             \
    void Name::DoRun()
// NOLINTEND(bugprone-macro-parentheses)

#define EXPECT(condition) Report(bool(condition), #condition, "false", "true", __FILE__, __LINE__)
#define EXPECT_EQ(actual, expected) CheckEqual(actual, expected, #actual, __FILE__, __LINE__)
#define EXPECT_IN(actual, low, high) CheckRange(actual, low, high, #actual, __FILE__, __LINE__)
#define EXPECT_NEAR(actual, expected, tolerance)                                                   \
    EXPECT_IN(actual, (expected) - (tolerance), (expected) + (tolerance))
#define EXPECT_REFUSED(statement, words) CheckRefused([&] { statement; }, words, __FILE__, __LINE__)

} // namespace ns3

#endif /* TWT_TEST_H */
