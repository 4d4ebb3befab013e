#pragma once

#include "equations/residual_distribution/steady_problem.h"

// Where an iteration is in trouble, in words. The functions are collective, and all ranks get the
// same text.
namespace dealdd::internal
{
/// "at PLACE, with STATE" for the vertex with the largest weighted entries of @p residual.
std::string place_of_largest(const SteadyProblem &problem, const Vector &state,
                             const Vector &residual);

/// What is wrong with @p trial, with the place and the last good @p state there; else empty.
std::string first_defect(const SteadyProblem &problem, const Vector &state, const Vector &trial);
} // namespace dealdd::internal
