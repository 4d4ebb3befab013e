#pragma once

#include "lac/frontal/frontal_matrix.h"
#include "lac/frontal/multifrontal_analysis.h"

namespace dealdd::internal
{
/**
 * A multiplier has no pivot until unknowns that it constrains are eliminated. A patch with fixed
 * velocities all around, for example, leaves its mean pressure open.
 *
 * This eliminates the leading block once, and passes each multiplier with a small pivot on to the
 * parent front. It returns the order that results, or none if nothing had to wait. That order
 * needs no pivoting, and serves all subdomains that are connected alike.
 */
std::vector<int> order_with_delays(const MultifrontalAnalysis &analysis,
                                   const FrontalMatrix &matrix);
} // namespace dealdd::internal
