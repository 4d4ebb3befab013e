#include "decomposition/cells/border_traces.h"

#include "base/hash.h"

namespace dealdd::internal
{
namespace
{
struct TraceRequest
{
  int subdomain;
  int cell;
  int own_cell;
  int wants_medium;
};

void answer(const TraceRequest &request, const std::vector<char> &is_candidate,
            const TraceSource &source, const CellStore &store, Message &message)
{
  message.write(request);
  if (request.wants_medium != 0)
    message.write(source.medium_of(request.own_cell, store.values.matrix(request.own_cell)));
  const std::vector<FaceTrace> traces = is_candidate.empty()
                                            ? std::vector<FaceTrace>()
                                            : source.traces_of(request.own_cell, is_candidate);
  message.write(size_of(traces));
  for (const FaceTrace &trace : traces) {
    message.write_array(trace.rows);
    message.write_array(trace.fields);
    message.write_array(trace.points);
    message.write_array(trace.values);
  }
}

void read_answer(Message &message, const SubdomainCells &cells, std::vector<BorderTraces> &borders)
{
  const auto request = message.read<TraceRequest>();
  BorderTraces &border = borders[request.subdomain];
  if (request.wants_medium != 0)
    border.media.push_back(message.read<CellMedium>());
  for (int n_left = message.read<int>(); n_left > 0; --n_left) {
    border.traces.push_back({message.read_array<int>(), message.read_array<int>(),
                             message.read_array<double>(), message.read_array<double>()});
    for (int &row : border.traces.back().rows)
      row = cells.rows(request.cell)[row];
  }
}
} // namespace

std::vector<BorderTraces> border_traces(const CellSubstructures &structures,
                                        const std::function<bool(int, int)> &is_wanted)
{
  MPI_Comm comm = structures.comm();
  const SubdomainCells &cells = structures.cells;
  const std::shared_ptr<const TraceSource> source = cells.own.store.traces.lock();
  std::vector<BorderTraces> borders(structures.n_local());
  if (on_any_rank(!source && cells.own.size() > 0, comm))
    return borders;

  Messages requests;
  for (int s = 0; s < structures.n_local(); ++s) {
    const Span<const int> members = structures.cells_of[s];
    // A cell of a high order takes long, and a subdomain has few of them.
    const int n_samples = std::min(12, 1 + members.size() / 4);
    std::vector<char> is_sample(members.size(), 0);
    for (int k = 0; k < n_samples; ++k)
      is_sample[scramble(k) % members.size()] = 1;
    for (int k = 0; k < members.size(); ++k) {
      const Span<const int> rows = cells.rows(members[k]);
      std::vector<char> is_candidate;
      if (std::any_of(rows.begin(), rows.end(), [&](const int row) { return is_wanted(s, row); }))
        for (const int row : rows)
          is_candidate.push_back(structures.sharers_of(row).empty() ? 0 : 1);
      if (is_candidate.empty() && is_sample[k] == 0)
        continue;
      const auto [rank, own_cell] = cells.origin(members[k]);
      requests[rank].write(TraceRequest{s, members[k], own_cell, is_sample[k]});
      requests[rank].write_array(is_candidate);
    }
  }

  requests = deliver(std::move(requests), comm);
  Messages answers;
  raise_on_all_ranks(comm, [&] {
    for (auto &[rank, message] : requests)
      while (!message.at_end()) {
        const auto request = message.read<TraceRequest>();
        answer(request, message.read_array<char>(), *source, cells.own.store, answers[rank]);
      }
  });
  for (auto &[rank, message] : deliver(std::move(answers), comm))
    while (!message.at_end())
      read_answer(message, cells, borders);
  return borders;
}
} // namespace dealdd::internal
