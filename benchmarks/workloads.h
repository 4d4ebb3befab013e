#pragma once

#include "system.h"

#include <memory>
#include <vector>

namespace benchmark
{
const std::vector<Workload> &workloads();

/// Returns a Discretization. Its matrix is the same on any number of ranks, but for the numbering.
std::unique_ptr<System> assemble(const Workload &workload);
} // namespace benchmark
