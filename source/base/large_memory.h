#pragma once

#include <algorithm>
#include <memory>
#include <vector>

/// Touching fresh memory page by page costs a quarter of a set-up, so large arrays ask for huge
/// pages.
namespace dealdd::internal
{
/// A hint, for memory that has not been written yet.
void advise_huge_pages(void *memory, std::size_t bytes);

template <typename T>
void reserve_large(std::vector<T> &vector, const std::size_t size)
{
  vector.reserve(size);
  advise_huge_pages(vector.data(), size * sizeof(T));
}

template <typename T>
std::vector<T> large_vector(const std::size_t size, const T value = {})
{
  std::vector<T> vector;
  reserve_large(vector, size);
  vector.resize(size, value);
  return vector;
}

/// Gives the whole pages in this range back to the system. Their content is lost.
void release_pages(void *memory, std::size_t bytes);

/// For a vector that is complete: its last huge page may be mostly unused.
template <typename T>
void release_unused(std::vector<T> &vector)
{
  release_pages(vector.data() + vector.size(), (vector.capacity() - vector.size()) * sizeof(T));
}

/// For filling a vector through a pointer: room for @p n_more items after the first @p n_used. The
/// vector grows in small steps, so that reserved memory stays untouched.
template <typename T>
T *room_after(std::vector<T> &vector, const std::size_t n_used, const std::size_t n_more)
{
  if (const std::size_t wanted = n_used + n_more; vector.size() < wanted)
    vector.resize(std::max(wanted, std::min(wanted + 2048, vector.capacity())));
  return vector.data() + n_used;
}

/// Pieces that are freed together share their chunks.
enum class Lifetime
{
  method,
  set_up
};

/**
 * Uninitialized memory for the factors of a subdomain, aligned to a cache line. Consecutive calls
 * share large chunks, which go back to the system with their last piece. The newest piece is
 * reused if it is freed first, so temporary factors leave no holes.
 */
std::shared_ptr<double[]> allocate_factor(std::size_t size, Lifetime lifetime = Lifetime::method);

/// The size of all that allocate_factor() has given out and not got back.
std::size_t factor_bytes_in_use();

/// While one lives, this thread's freed chunks are kept for its next factors, as a set-up for new
/// values frees just what it then needs.
class ChunkRecycling
{
public:
  ChunkRecycling();
  ~ChunkRecycling();
  ChunkRecycling(const ChunkRecycling &) = delete;
  ChunkRecycling &operator=(const ChunkRecycling &) = delete;
};
} // namespace dealdd::internal
