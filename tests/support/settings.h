#pragma once

#include <dealdd/base/options.h>

#include <string>
#include <utility>
#include <vector>

namespace dealdd::test
{
using Settings = std::vector<std::pair<std::string, std::string>>;

Options make_options(const Settings &settings);
std::string to_string(const Settings &settings);
Settings operator+(Settings first, const Settings &second);

/// @p n boxes in each direction.
Settings square_boxes(int n, int dimension = 2);

Settings metis_parts(int n);
} // namespace dealdd::test
