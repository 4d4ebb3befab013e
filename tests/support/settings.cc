#include "support/settings.h"

#include "base/text/text.h"

namespace dealdd::test
{
Options make_options(const Settings &settings)
{
  Options options;
  for (const auto &[key, value] : settings)
    options.set(key, value);
  return options;
}

std::string to_string(const Settings &settings)
{
  std::string text;
  for (const auto &[key, value] : settings)
    text.append(key).append(" = ").append(value).append("; ");
  return text;
}

Settings operator+(Settings first, const Settings &second)
{
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Settings square_boxes(const int n, const int dimension)
{
  const std::vector<std::string> counts(dimension, std::to_string(n));
  return {{"Decomposition/Boxes", internal::join(counts, ",")}};
}

Settings metis_parts(const int n)
{
  return {{"Decomposition/Partitioner", "metis"}, {"Decomposition/Subdomains", std::to_string(n)}};
}
} // namespace dealdd::test
