#pragma once

#include "base/hash.h"
#include "base/lists.h"

#include <map>
#include <memory>
#include <utility>

namespace dealdd::internal
{
/// One symbolic analysis for all matrices with the same pattern and the same @p variant.
template <typename Analysis>
class PatternCache
{
public:
  struct Entry
  {
    int n_uses = 0;
    std::shared_ptr<Analysis> analysis;
  };

  /// The entry for a pattern; without an analysis if it is new.
  Entry &find(const Graph &pattern, const long long variant = 0)
  {
    Entry &entry = entries[{fingerprint_of(pattern.items, fingerprint_of(pattern.start)), variant}];
    ++entry.n_uses;
    return entry;
  }

  /// Drops the patterns that were not asked for since the last call.
  void forget_unused()
  {
    for (auto entry = entries.begin(); entry != entries.end();)
      if (std::exchange(entry->second.n_uses, 0) == 0)
        entry = entries.erase(entry);
      else
        ++entry;
  }

private:
  /// A copy of each pattern could be larger than its analysis.
  std::map<std::pair<Fingerprint, long long>, Entry> entries;
};
} // namespace dealdd::internal
