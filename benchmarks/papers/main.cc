// Recomputes the figures of the papers. Usage: dealdd_papers [FILE.json]

#include "base/collective.h"
#include "base/text.h"
#include "papers/figures.h"

#include <deal.II/base/mpi.h>

#include <algorithm>
#include <fstream>
#include <iomanip>
#include <iostream>

namespace
{
using dealdd::test::Figure;

std::string verdict(const Figure &figure)
{
  if (figure.check == Figure::Check::none)
    return "for comparison";
  const std::string bound = figure.check == Figure::Check::near
                                ? "within " + dealdd::internal::brief(100 * figure.tolerance) + " %"
                                : "at most";
  return figure.holds() ? bound : "MISSED: not " + bound;
}

void print(const std::vector<Figure> &figures)
{
  std::string table;
  for (const Figure &figure : figures) {
    if (figure.table != table)
      std::cout << '\n' << (table = figure.table) << '\n';
    std::cout << "  " << std::left << std::setw(44) << figure.name << std::right
              << std::setprecision(5) << std::setw(10) << figure.measured;
    if (!std::isnan(figure.reference))
      std::cout << "  reference " << std::setw(8) << figure.reference << "  " << verdict(figure);
    std::cout << '\n';
  }
}

void write_json(const std::vector<Figure> &figures, std::ostream &out)
{
  const auto number = [](const double x) { return std::isfinite(x) ? std::to_string(x) : "null"; };
  out << R"({"format": 1, "figures": [)";
  for (const Figure &figure : figures)
    out << (&figure == figures.data() ? "\n" : ",\n") << R"(  {"table": )"
        << std::quoted(figure.table) << R"(, "case": )" << std::quoted(figure.name)
        << R"(, "measured": )" << number(figure.measured) << R"(, "reference": )"
        << number(figure.reference) << R"(, "verdict": )" << std::quoted(verdict(figure)) << '}';
  out << "\n]}\n";
}

bool report(const std::vector<Figure> &figures, const std::string &path)
{
  print(figures);
  std::ofstream file(path);
  write_json(figures, file);
  file.close();
  std::cout << (file ? "\nWrote " : "\nCannot write ") << path << '\n';
  return file && std::all_of(figures.begin(), figures.end(), std::mem_fn(&Figure::holds));
}
} // namespace

int main(int argc, char **argv)
{
  using namespace dealdd::test;
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  int status = 0;
  try {
    std::vector<Figure> figures;
    for (const auto compute : {schwarz_figures, bps_figures, swiss_carpet_figures,
                               balancing_figures, dual_primal_figures, robustness_figures})
      for (const Figure &figure : compute(Sizes::all))
        figures.push_back(figure);
    if (dealdd::internal::this_rank(MPI_COMM_WORLD) == 0)
      status = report(figures, argc > 1 ? argv[1] : "papers.json") ? 0 : 1;
  } catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    status = 1;
  }
  return status;
}
