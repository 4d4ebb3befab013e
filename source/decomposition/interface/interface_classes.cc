#include "decomposition/interface/interface_classes.h"

#include "base/messages.h"

namespace dealdd::internal
{
namespace
{
struct Header
{
  GlobalIndex name;
  int sharer;
  int n_rows;
  int n_columns;
  int padding = 0;
};

void write(Message &message, const GlobalIndex name, const int sharer, const DenseMatrix &matrix)
{
  message.write(Header{name, sharer, matrix.m(), matrix.n()});
  message.write_array(Span<const double>(matrix.column(0), matrix.m() * matrix.n()));
}

/// Calls `take(name, sharer, matrix)` for all that arrives.
template <typename Take>
void deliver_matrices(Messages outgoing, MPI_Comm comm, const Take &take)
{
  for (auto &[rank, message] : deliver(std::move(outgoing), comm))
    while (!message.at_end()) {
      const auto header = message.template read<Header>();
      const auto values = message.template read_array<double>();
      DenseMatrix matrix(header.n_rows, header.n_columns);
      std::copy(values.begin(), values.end(), matrix.column(0));
      take(header.name, header.sharer, std::move(matrix));
    }
}
} // namespace

void InterfaceClasses::add_class(const GlobalIndex name, const Span<const int> rows,
                                 const Span<const Sharer> holders, const bool is_one_point,
                                 const int dimension)
{
  class_named[name] = size();
  names.push_back(name);
  dofs.add_list(rows);
  sharers.add_list(holders);
  if (holders.size() == 1 && rows.size() == 1)
    kinds.push_back(Kind::vertex);
  else if (holders.size() <= 2)
    kinds.push_back(dimension == 2 ? Kind::edge : Kind::face);
  else
    kinds.push_back(is_one_point || dimension == 2 ? Kind::vertex : Kind::edge);
}

void InterfaceClasses::close(const Layout &subdomain_layout)
{
  subdomains = subdomain_layout;
  member_of_sharer.assign(sharers.items.size(), -1);
  for (int m = 0; m < size_of(members.items); ++m) {
    const Member &member = members.items[m];
    for (int k = sharers.start[member.interface_class];
         k < sharers.start[member.interface_class + 1]; ++k)
      if (sharers.items[k].number == subdomains.first() + member.subdomain)
        member_of_sharer[k] = m;
  }
}

std::vector<std::vector<DenseMatrix>>
InterfaceClasses::gather(std::vector<DenseMatrix> by_member) const
{
  DEALDD_ASSERT_SIZE(by_member.size(), members.items.size());
  DEALDD_ASSERT(member_of_sharer.size() == sharers.items.size(), "Call close() first.");
  std::vector<std::vector<DenseMatrix>> by_class(size());
  Messages outgoing;
  for (int c = 0; c < size(); ++c) {
    by_class[c].resize(leads(c) ? sharers[c].size() : 0);
    for (int k = 0; k < sharers[c].size(); ++k)
      if (const int m = member_of_sharer[sharers.start[c] + k]; m >= 0 && leads(c))
        by_class[c][k] = std::move(by_member[m]);
      else if (m >= 0)
        write(outgoing[subdomains.owner(sharers[c][0].number)], names[c], k, by_member[m]);
  }
  deliver_matrices(std::move(outgoing), subdomains.comm(),
                   [&](const GlobalIndex name, const int k, DenseMatrix matrix) {
                     by_class[class_named.at(name)][k] = std::move(matrix);
                   });
  return by_class;
}

std::vector<DenseMatrix>
InterfaceClasses::scatter(std::vector<std::vector<DenseMatrix>> by_class) const
{
  DEALDD_ASSERT_SIZE(by_class.size(), size());
  std::vector<DenseMatrix> by_member(members.items.size());
  Messages outgoing;
  for (int c = 0; c < size(); ++c)
    for (int k = 0; k < size_of(by_class[c]); ++k)
      if (const int m = member_of_sharer[sharers.start[c] + k]; m >= 0)
        by_member[m] = std::move(by_class[c][k]);
      else
        write(outgoing[subdomains.owner(sharers[c][k].number)], names[c], k, by_class[c][k]);
  deliver_matrices(std::move(outgoing), subdomains.comm(),
                   [&](const GlobalIndex name, const int k, DenseMatrix matrix) {
                     by_member[member_of_sharer[sharers.start[class_named.at(name)] + k]] =
                         std::move(matrix);
                   });
  return by_member;
}

void InterfaceClasses::broadcast(std::vector<DenseMatrix> &by_class) const
{
  DEALDD_ASSERT_SIZE(by_class.size(), size());
  Messages outgoing;
  std::vector<int> ranks;
  for (int c = 0; c < size(); ++c) {
    ranks.clear();
    for (const Sharer &sharer : sharers[c])
      if (leads(c) && !subdomains.owns(sharer.number))
        ranks.push_back(subdomains.owner(sharer.number));
    sort_unique(ranks);
    for (const int rank : ranks)
      write(outgoing[rank], names[c], 0, by_class[c]);
  }
  deliver_matrices(std::move(outgoing), subdomains.comm(),
                   [&](const GlobalIndex name, int /*sharer*/, DenseMatrix matrix) {
                     by_class[class_named.at(name)] = std::move(matrix);
                   });
}
} // namespace dealdd::internal
