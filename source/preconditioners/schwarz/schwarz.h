#pragma once

#include "coarse/spaces/coarse_spaces.h"
#include "preconditioners/method.h"

namespace dealdd::internal
{
/// What classical and optimized Schwarz share.
struct SchwarzSettings
{
  void bind(KeyBinder &keys);

  int overlap;
  const CoarseSpaceKind *coarse_space;
};

struct LevelSettings
{
  void bind(KeyBinder &keys);

  std::optional<int> n_levels;
};

/// With @p is_optimized, the subdomains have transmission conditions. That needs cells.
std::unique_ptr<Method> make_overlapping_schwarz(const AlgebraicProblem &problem,
                                                 bool is_optimized);
} // namespace dealdd::internal
