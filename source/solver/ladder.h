#pragma once

#include "solver/method_choice.h"

namespace dealdd::internal
{
/**
 * The method in use, and those that `auto` can move up to. It stays on a rung for further
 * right-hand sides and new values. A method that the user named is a ladder of one rung. The
 * functions that set up are collective.
 */
class Ladder
{
public:
  /// Makes the method if it is null, and computes it.
  using Build = std::function<void(const MethodChoice &, std::unique_ptr<Method> &)>;

  Ladder(std::vector<MethodChoice> rungs, Build build)
    : rungs(std::move(rungs)), build(std::move(build))
  {}

  /// For the present values, on this rung or the first above it that works. Else it throws, and
  /// there is no method.
  void set_up();

  bool has_way_up() const { return !is_exhausted && next_rung(present, true) < size_of(rungs); }

  /**
   * Leaves a method that failed for this @p reason, after its residual fell by exp(-@p rate) a
   * step. If nothing above can be set up, it goes back to the fastest method so far, and stays.
   */
  void move_up(const std::string &reason, double rate);

  /// Null if there is none.
  const Method *method() const { return current.get(); }

  /// Counts the changes of method.
  int n_moves() const { return moves; }

  /// Why this method; empty if it was named.
  std::string reason() const;

  /// While multilevel Schwarz is in use and could be left: what that would cost.
  std::optional<ExactSolveCosts> alternative() const;

  /// Whether the method is the direct solver for singular matrices.
  bool expects_kernel() const { return rungs[present].adjustments.expects_kernel; }

  /// What a higher rung has found wrong with the input, which the first did not look at.
  std::string input_fault;

private:
  int next_rung(int rung, bool was_tried) const;

  /// From the present rung upwards. Returns whether one works.
  bool climb();

  void note(const std::string &event);

  std::vector<MethodChoice> rungs;
  Build build;
  int present = 0;
  std::unique_ptr<Method> current;
  int moves = 0;

  /// The rung that was tried first, and what has happened since, in whole sentences.
  int first = 0;
  std::vector<std::string> events;

  int fastest = 0;
  double best_rate = -HUGE_VAL;
  bool is_exhausted = false;
};
} // namespace dealdd::internal
