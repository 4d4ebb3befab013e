#pragma once

#include <numeric>
#include <vector>

namespace dealdd::internal
{
/// Union-find, for connected components.
class DisjointSets
{
public:
  explicit DisjointSets(const int size) : parent(size)
  {
    std::iota(parent.begin(), parent.end(), 0);
  }

  /// The lowest member of the set.
  int find(int i)
  {
    while (parent[i] != i)
      i = parent[i] = parent[parent[i]];
    return i;
  }

  void join(int i, int j)
  {
    i = find(i);
    j = find(j);
    parent[i < j ? j : i] = i < j ? i : j;
  }

  /// The set of each item, counted from 0 in the order of their lowest members.
  std::vector<int> numbering()
  {
    std::vector<int> number(parent.size());
    int n_sets = 0;
    for (int i = 0; i < static_cast<int>(parent.size()); ++i)
      number[i] = find(i) == i ? n_sets++ : number[find(i)];
    return number;
  }

private:
  std::vector<int> parent;
};
} // namespace dealdd::internal
