#pragma once

#include <string>
#include <vector>

namespace dealdd::internal
{
/// The warnings of a run. One that differs from an earlier one in its figures alone replaces it
/// unprinted, so that a cause which every cycle or time step meets is told once.
class Warnings
{
public:
  /// Only the speaker prints, to standard error.
  explicit Warnings(const bool is_speaker) : is_speaker(is_speaker) {}

  void add(const std::vector<std::string> &new_texts);

  const std::vector<std::string> &texts() const { return given; }

private:
  bool is_speaker;
  std::vector<std::string> given;
};
} // namespace dealdd::internal
