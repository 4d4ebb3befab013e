#pragma once

#include <stdexcept>

namespace dealdd
{
/// The base of all errors of this library. A collective call throws it on every rank.
class Error : public std::runtime_error
{
public:
  using std::runtime_error::runtime_error;
};

/// An error that the caller can mend: a bad option, file, expression or matrix.
class InputError : public Error
{
public:
  using Error::Error;
};
} // namespace dealdd
