#include "equations/residual_distribution/diagnosis.h"

namespace dealdd::internal
{
namespace
{
/// The text of the rank with the highest score.
std::string text_of_highest(const double score, std::string text, MPI_Comm comm)
{
  const bool is_highest = score == global_max(score, comm);
  const int root = global_min(is_highest ? this_rank(comm) : n_ranks(comm), comm);
  int length = size_of(text);
  MPI_Bcast(&length, 1, MPI_INT, root, comm);
  text.resize(length);
  MPI_Bcast(text.data(), length, MPI_CHAR, root, comm);
  return text;
}

std::string place_and_state(const SteadyProblem &problem, const Vector &state, const int i)
{
  return "at " + problem.vertices().place(i) + ", with " +
         problem.describe(&state[i * problem.n_components()]);
}
} // namespace

std::string place_of_largest(const SteadyProblem &problem, const Vector &state,
                             const Vector &residual)
{
  const int m = problem.n_components();
  double largest = -1;
  int worst = 0;
  for (int i = 0; i < problem.vertices().n_owned(); ++i) {
    const double size =
        problem.weights()[i] * std::sqrt(dot(&residual[i * m], &residual[i * m], m));
    if (const double score = std::isnan(size) ? HUGE_VAL : size; score > largest) {
      largest = score;
      worst = i;
    }
  }
  return text_of_highest(largest, largest < 0 ? "" : place_and_state(problem, state, worst),
                         problem.vertices().comm());
}

std::string first_defect(const SteadyProblem &problem, const Vector &state, const Vector &trial)
{
  std::string text;
  for (int i = 0; i < problem.vertices().n_owned() && text.empty(); ++i)
    if (text = problem.defect(&trial[i * problem.n_components()]); !text.empty())
      text += " " + place_and_state(problem, state, i);
  return text_of_highest(text.empty() ? 0 : 1, text, problem.vertices().comm());
}
} // namespace dealdd::internal
