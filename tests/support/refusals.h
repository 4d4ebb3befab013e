#pragma once

#include <dealdd/base/error.h>

#include <gtest/gtest.h>

namespace dealdd::test
{
/// That @p work throws an @p ErrorType on this rank, with @p cause in its message.
template <typename ErrorType = InputError, typename Work>
testing::AssertionResult is_refused(const Work &work, const std::string &cause)
{
  try {
    work();
  } catch (const ErrorType &error) {
    if (std::string(error.what()).find(cause) != std::string::npos)
      return testing::AssertionSuccess();
    return testing::AssertionFailure() << "the message is: " << error.what();
  }
  return testing::AssertionFailure() << "nothing was thrown";
}
} // namespace dealdd::test
