#include "base/mpi_start.h"
#include "dofs/bindings/block_rows.h"

#include <deal.II/lac/block_sparse_matrix.h>

#include <numeric>

namespace dealdd
{
namespace
{
template <typename Number>
constexpr int parts_of = std::is_floating_point_v<Number> ? 1 : 2;

/// Lets a plain matrix pass for a block matrix.
template <typename Number>
struct OneBlock
{
  unsigned int n_block_rows() const { return 1; }
  unsigned int n_block_cols() const { return 1; }
  const dealii::SparseMatrix<Number> &block(unsigned int, unsigned int) const { return *matrix; }

  const dealii::SparseMatrix<Number> *matrix;
};

/// One part of a row. An entry a + i b becomes the block [a, -b; b, a].
template <typename Number>
void write_serial_row(internal::CopiedSource::Writer &writer,
                      const dealii::SparseMatrix<Number> &block, const std::size_t row,
                      const int part, const internal::GlobalIndex first_column)
{
  if (block.empty())
    return;
  for (auto entry = block.begin(row), end = block.end(row); entry != end; ++entry) {
    const internal::GlobalIndex column = first_column + entry->column();
    const Number value = entry->value();
    if constexpr (parts_of<Number> == 1)
      writer.add(column, value);
    else {
      writer.add(2 * column, part == 0 ? value.real() : value.imag());
      writer.add(2 * column + 1, part == 0 ? -value.imag() : value.real());
    }
  }
}

/// @p blocks is kept alive by the binding if it owns its object.
template <typename Number, typename Blocks>
void bind_serial_copy(internal::Binding &bound, const std::shared_ptr<const Blocks> &blocks)
{
  internal::start_mpi_if_needed();
  if (blocks->n_block_rows() == 0 || blocks->block(0, 0).empty())
    throw InputError("The matrix has no rows.");
  internal::expect_square_blocks(*blocks);
  constexpr int n_parts = parts_of<Number>;
  const unsigned int n_blocks = blocks->n_block_rows();
  std::vector<internal::GlobalIndex> first = {0};
  double n_entries = 0;
  for (unsigned int b = 0; b < n_blocks; ++b) {
    first.push_back(first.back() + blocks->block(b, b).m());
    for (unsigned int c = 0; c < n_blocks; ++c)
      n_entries += blocks->block(b, c).empty() ? 0. : blocks->block(b, c).n_nonzero_elements();
  }
  if (n_parts * n_parts * n_entries > std::numeric_limits<int>::max())
    throw InputError("A rank can hold fewer than 2^31 entries of the matrix.");
  std::vector<internal::GlobalIndex> names(n_parts * first.back());
  std::iota(names.begin(), names.end(), 0);

  bound.take(std::make_unique<internal::CopiedSource>(
      MPI_COMM_SELF, std::move(names),
      [=](internal::CopiedSource::Writer &writer) {
        for (unsigned int b = 0; b < n_blocks; ++b)
          for (internal::GlobalIndex row = 0; row < first[b + 1] - first[b]; ++row)
            for (int part = 0; part < n_parts; ++part) {
              for (unsigned int c = 0; c < n_blocks; ++c)
                write_serial_row(writer, blocks->block(b, c), row, part, first[c]);
              writer.close_row();
            }
      },
      static_cast<std::size_t>(n_parts * n_parts * n_entries)));
  bound.is_complex = n_parts == 2;
  if (sizeof(Number) == n_parts * sizeof(float))
    bound.source->round_off = 1e-6;
  bound.is_replaced =
      internal::watch_blocks(*blocks, [](const dealii::SparseMatrix<Number> &block) {
        return block.empty() ? std::array<std::size_t, 2>{}
                             : std::array<std::size_t, 2>{block.m(), block.n_nonzero_elements()};
      });
}
} // namespace

template <typename Number>
void Precondition::initialize(const dealii::SparseMatrix<Number> &matrix,
                              const AdditionalData &data)
{
  using Blocks = OneBlock<Number>;
  bind(
      [&](internal::Binding &bound) {
        bind_serial_copy<Number>(bound, std::make_shared<const Blocks>(Blocks{&matrix}));
      },
      data);
}

template <typename Number>
void Precondition::initialize(const dealii::BlockSparseMatrix<Number> &matrix,
                              const AdditionalData &data)
{
  const std::shared_ptr<const dealii::BlockSparseMatrix<Number>> borrowed(std::shared_ptr<void>(),
                                                                          &matrix);
  bind([&](internal::Binding &bound) { bind_serial_copy<Number>(bound, borrowed); }, data);
}

template void Precondition::initialize(const dealii::SparseMatrix<float> &, const AdditionalData &);
template void Precondition::initialize(const dealii::BlockSparseMatrix<float> &,
                                       const AdditionalData &);
template void Precondition::initialize(const dealii::BlockSparseMatrix<double> &,
                                       const AdditionalData &);
#ifdef DEAL_II_WITH_COMPLEX_VALUES
template void Precondition::initialize(const dealii::SparseMatrix<std::complex<double>> &,
                                       const AdditionalData &);
template void Precondition::initialize(const dealii::SparseMatrix<std::complex<float>> &,
                                       const AdditionalData &);
template void Precondition::initialize(const dealii::BlockSparseMatrix<std::complex<double>> &,
                                       const AdditionalData &);
#endif
} // namespace dealdd
