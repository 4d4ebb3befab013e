#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <string>

/// Small valid files of each format. The meshes are the rectangle [0, 2] x [0, 1] in two squares,
/// one of them clockwise, with the left side named.
namespace samples
{
inline const std::string parameters = "set Dimension = 2 # plane\nsubsection Problem\n"
                                      "  set Source = 1 + \\\n x\n  include \"more.prm\"\nend\n";

/// 10 x + y - 2.25.
inline const std::string table = "# POINTS: 2 2\nx,y,k\n0,0,-2.25\n0.5,0,2.75\n0,1,-1.25\n"
                                 "0.5,1,3.75\n";

inline const std::string su2 = "NDIME= 2\nNELEM= 2\n9 0 1 4 3 0\n9 1 4 5 2 1\nNPOIN= 6\n0 0 0\n"
                               "1 0 1\n2 0 2\n0 1 3\n1 1 4\n2 1 5\nNMARK= 1\nMARKER_TAG= left\n"
                               "MARKER_ELEMS= 1\n3 0 3\n";

inline const std::string matrix = "%%MatrixMarket matrix coordinate complex hermitian\n% note\n"
                                  "3 3 4\n1 1 4 0\n2 1 -1 0.5\n2 2 4 0\n3 3 1e0 0\n";

/// In format 2.2 or 4.1, as text or as bytes in the machine's order or the other.
inline std::string gmsh(const bool has_blocks, const bool is_binary, const bool is_swapped = false)
{
  std::string file;
  const auto put = [&](const auto number) {
    std::string bytes(sizeof(number), ' ');
    std::memcpy(bytes.data(), &number, sizeof(number));
    if (is_swapped)
      std::reverse(bytes.begin(), bytes.end());
    file += is_binary ? bytes : std::to_string(number) + " ";
  };
  const auto integers = [&](const std::initializer_list<std::int32_t> numbers) {
    std::for_each(numbers.begin(), numbers.end(), put);
  };
  const auto sizes = [&](const std::initializer_list<std::int64_t> numbers) {
    std::for_each(numbers.begin(), numbers.end(), put);
  };
  const auto reals = [&](const std::initializer_list<double> numbers) {
    std::for_each(numbers.begin(), numbers.end(), put);
  };

  file = std::string("$MeshFormat\n") + (has_blocks ? "4.1" : "2.2") + (is_binary ? " 1" : " 0") +
         " 8\n";
  if (is_binary)
    integers({1});
  file += "\n$EndMeshFormat\n$PhysicalNames\n1\n1 1 \"left\"\n$EndPhysicalNames\n";
  if (has_blocks) {
    file += "$Entities\n";
    sizes({0, 1, 0, 0});
    integers({4});
    reals({0, 0, 0, 0, 1, 0});
    sizes({1});
    integers({1});
    sizes({0});
    file += "\n$EndEntities\n$Nodes\n";
    sizes({1, 6, 1, 6});
    integers({2, 1, 0});
    sizes({6, 1, 2, 3, 4, 5, 6});
  } else
    file += "$Nodes\n6\n";
  int node = 0;
  for (const double y : {0, 1})
    for (const double x : {0, 1, 2}) {
      if (!has_blocks)
        integers({++node});
      reals({x, y, 0});
    }
  file += has_blocks ? "\n$EndNodes\n$Elements\n" : "\n$EndNodes\n$Elements\n3\n";
  if (has_blocks) {
    sizes({2, 3, 1, 3});
    integers({1, 4, 1});
    sizes({1, 1, 1, 4});
    integers({2, 1, 3});
    sizes({2, 2, 1, 2, 5, 4, 3, 2, 5, 6, 3});
  } else if (is_binary)
    integers({1, 1, 2, 1, 1, 4, 1, 4, 3, 2, 0, 2, 1, 2, 5, 4, 3, 2, 5, 6, 3});
  else
    integers({1, 1, 2, 1, 4, 1, 4, 2, 3, 0, 1, 2, 5, 4, 3, 3, 0, 2, 5, 6, 3});
  return file + "\n$EndElements\n";
}

/// From ASCII, with @p width bytes a character.
inline std::string widened(const std::string &text, const int width, const bool is_big_endian)
{
  std::string bytes;
  for (const char letter : text)
    for (int k = 0; k < width; ++k)
      bytes += k == (is_big_endian ? width - 1 : 0) ? letter : '\0';
  return bytes;
}

inline std::string replaced(std::string text, const std::string &old_text,
                            const std::string &new_text)
{
  for (auto at = text.find(old_text); at != std::string::npos;
       at = text.find(old_text, at + new_text.size()))
    text.replace(at, old_text.size(), new_text);
  return text;
}
} // namespace samples
