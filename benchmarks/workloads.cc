#include "workloads.h"

namespace benchmark
{
namespace
{
std::vector<Workload> model_problems()
{
  // clang-format off
  return {
      // name                      dimension  degree  cells  blocks
      {"poisson-2d-small",         2,         1,       512,    0},
      {"poisson-2d",               2,         1,      1024,    0},
      {"contrast-2d",              2,         1,      1024,  100},
      {"contrast-2d-q4",           2,         4,       256,  100},
      {"contrast-2d-adaptive",     2,         1,       256,  100,  Workload::adaptive},
      {"contrast-2d-unstructured", 2,         1,       706,  100,  Workload::unstructured},
      {"contrast-2d-20-rhs",       2,         1,      1024,  100,  Workload::uniform, 20},
      {"poisson-3d",               3,         1,        64,    0},
      {"contrast-3d-q2",           3,         2,        32,   13},
      {"recirculation-2d",         2,         1,      1024,    0,  Workload::uniform, 1,
       Workload::recirculation},
      {"helmholtz-2d",             2,         2,       512,    0,  Workload::uniform, 1,
       Workload::waves, 40},
      {"helmholtz-2d-rough",       2,         3,       248,  120,  Workload::uniform, 1,
       Workload::waves, 77},
      {"helmholtz-3d",             3,         2,        32,    0,  Workload::uniform, 1,
       Workload::waves, 6}};
  // clang-format on
}

std::vector<Workload> field_problems()
{
  std::vector<Workload> all;
  const auto add = [&](const Workload &workload) -> Workload & {
    all.push_back(workload);
    all.back().is_field_problem = true;
    return all.back();
  };
  const auto add_solid = [&](const Workload &workload) -> Workload & {
    add(workload).equation = Workload::elasticity;
    return all.back();
  };

  // clang-format off
  //         name                      dimension  degree  cells  blocks
  add(      {"poisson-3d-72",          3,         1,        72,    0});
  add(      {"poisson-3d-76",          3,         1,        76,    0});
  add(      {"contrast-3d-tetrahedra", 3,         1,        60,   11,  Workload::tetrahedra});
  add(      {"contrast-3d-adaptive",   3,         1,        36,   11,  Workload::shell});
  add(      {"contrast-3d-q2-36",      3,         2,        36,   11});
  add(      {"poisson-3d-q4",          3,         4,        14,    0});
  add(      {"reservoir",              3,         1,        72,    9}).medium = Workload::reservoir;
  add(      {"fibres",                 3,         1,        72,    0}).medium = Workload::fibres;
  add_solid({"elasticity",             3,         1,        40,    0});
  add_solid({"composite",              3,         1,        40,   11}).medium = Workload::composite;
  add_solid({"rubber",                 3,         2,        14,    0}).medium = Workload::rubber;
  add_solid({"rubber-mixed",           3,         2,        14,    0}).medium =
      Workload::mixed_rubber;
  add_solid({"plate",                  3,         1,        28,    0,  Workload::plate});
  add(      {"interior-penalty",       2,         2,       224,    0}).equation =
      Workload::interior_penalty;
  add(      {"poisson-2d-1000",        2,         1,      1000,    0});
  add(      {"contrast-2d-1000",       2,         1,      1000,   83});
  // clang-format on
  return all;
}

std::vector<Workload> mixed_problems()
{
  std::vector<Workload> all;
  const auto add = [&](const Workload::Equation equation, const Workload &workload) -> Workload & {
    all.push_back(workload);
    all.back().is_field_problem = true;
    all.back().equation = equation;
    return all.back();
  };
  // clang-format off
  //                      name                 dimension  degree  cells  blocks
  add(Workload::stokes,  {"stokes-2d",         2,         2,       150,    0});
  add(Workload::stokes,  {"stokes-2d-contrast", 2,        2,       150,   23});
  add(Workload::stokes,  {"stokes-2d-enclosed", 2,        2,       150,    0}).is_enclosed = true;
  add(Workload::stokes,  {"stokes-2d-dg",      2,         2,       136,    0})
      .has_discontinuous_pressure = true;
  add(Workload::stokes,  {"oseen-2d",          2,         2,       150,    0}).reynolds_number = 400;
  add(Workload::stokes,  {"stokes-3d",         3,         2,        14,    0});
  add(Workload::stokes,  {"stokes-3d-20",      3,         2,        20,    0});
  add(Workload::darcy,   {"darcy-2d",          2,         1,       240,   37});
  add(Workload::darcy,   {"darcy-3d",          3,         1,        42,   11});
  add(Workload::maxwell, {"curl-curl",         3,         1,        40,    0});
  add(Workload::maxwell, {"curl-curl-contrast", 3,        1,        40,   11});
  add(Workload::maxwell, {"curl-curl-p2",      3,         2,        19,    0});
  add(Workload::maxwell, {"curl-curl-p3",      3,         3,        11,    0});
  add(Workload::grad_div, {"grad-div",         3,         1,        42,    0});
  add(Workload::grad_div, {"grad-div-contrast", 3,        1,        42,   11});
  add(Workload::maxwell, {"cavity",            3,         1,        35,    0}).n_wavelengths = 1.6;
  add(Workload::maxwell, {"cavity-5",          3,         1,        35,    0}).n_wavelengths = 5;
  add(Workload::maxwell, {"radiation",         3,         1,        35,    0}).n_wavelengths = 5;
  all.back().is_absorbing = true;
  // clang-format on
  return all;
}
} // namespace

const std::vector<Workload> &workloads()
{
  static const std::vector<Workload> all = [] {
    std::vector<Workload> joined = model_problems();
    for (const std::vector<Workload> &more : {field_problems(), mixed_problems()})
      joined.insert(joined.end(), more.begin(), more.end());
    return joined;
  }();
  return all;
}
} // namespace benchmark
