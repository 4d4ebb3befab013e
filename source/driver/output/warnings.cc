#include "driver/output/warnings.h"

#include <algorithm>
#include <cctype>
#include <iostream>

namespace dealdd::internal
{
namespace
{
std::string before_first_figure(const std::string &text)
{
  const auto starts_figure = [](const char space, const unsigned char digit) {
    return space == ' ' && std::isdigit(digit) != 0;
  };
  return {text.begin(), std::adjacent_find(text.begin(), text.end(), starts_figure)};
}
} // namespace

void Warnings::add(const std::vector<std::string> &new_texts)
{
  for (const std::string &text : new_texts) {
    const auto is_alike = [&](const std::string &other) {
      return before_first_figure(other) == before_first_figure(text);
    };
    if (const auto old = std::find_if(given.begin(), given.end(), is_alike); old != given.end()) {
      *old = text;
      continue;
    }
    given.push_back(text);
    if (is_speaker)
      std::cerr << "dealdd: Warning: " + text + "\n";
  }
}
} // namespace dealdd::internal
