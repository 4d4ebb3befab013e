#include "solver/ladder.h"

#include "base/text/text.h"

namespace dealdd::internal
{
int Ladder::next_rung(const int rung, const bool was_tried) const
{
  // Where a factorization of the whole matrix fails, the matrix is to blame.
  const int last = size_of(rungs) - 1;
  return was_tried && rung < last && rungs[rung].kind == rungs[last].kind ? last : rung + 1;
}

void Ladder::note(const std::string &event)
{
  if (!event.empty() && std::count(events.begin(), events.end(), event) == 0)
    events.push_back(event);
}

bool Ladder::climb()
{
  while (present < size_of(rungs)) {
    const MethodChoice &rung = rungs[present];
    // After an error there is no method, rather than half of one.
    std::unique_ptr<Method> method = std::move(current);
    try {
      build(rung, method);
      current = std::move(method);
      return true;
    } catch (const Declined &refusal) {
      note(refusal.what());
      first += present == first ? 1 : 0;
      present = next_rung(present, false);
    } catch (const Error &error) {
      // Further up, a solve is under way, and a method that needs less input can still finish it.
      const bool is_wrong_input = dynamic_cast<const InputError *>(&error) != nullptr;
      if (rungs.size() == 1 || (is_wrong_input && (present == first || moves == 0)))
        throw;
      const std::string event = "The set-up of " + rung.kind->name + " failed. " + error.what();
      note(event);
      if (is_wrong_input)
        input_fault = event;
      present = next_rung(present, true);
    }
  }
  return false;
}

void Ladder::set_up()
{
  if (!climb())
    throw Error("No method could be set up. " + join(events, " "));
}

void Ladder::move_up(const std::string &reason, const double rate)
{
  const std::string &name = rungs[present].kind->name;
  note("With " + name +
       (present > first && rungs[present].title != name ? " (" + rungs[present].title + "), "
                                                        : ", ") +
       reason + ".");
  if (rate > best_rate || moves == 0) {
    best_rate = rate;
    fastest = present;
  }
  ++moves;
  current.reset();
  present = next_rung(present, true);
  if (!climb()) {
    is_exhausted = true;
    present = fastest;
    std::unique_ptr<Method> method;
    build(rungs[present], method);
    current = std::move(method);
  }
}

std::optional<ExactSolveCosts> Ladder::alternative() const
{
  return has_way_up() ? rungs[present].alternative : std::nullopt;
}

std::string Ladder::reason() const
{
  if (events.empty())
    return rungs[present].reason;
  const std::string start = rungs[first].reason + ". " + join(events, " ");
  if (is_exhausted)
    return start + " So it went back to the fastest that it had tried: " +
           (present > first ? rungs[present].title : "the first");
  return present == first ? start : start + " So it moved up to " + rungs[present].title;
}
} // namespace dealdd::internal
