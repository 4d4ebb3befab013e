#include "base/large_memory.h"

#include <sys/mman.h>
#include <unistd.h>

#include <atomic>
#include <new>

namespace dealdd::internal
{
namespace
{
constexpr std::size_t huge_page = std::size_t(1) << 21U;

struct Chunk
{
  explicit Chunk(const std::size_t capacity)
    : capacity(capacity), bytes(capacity * sizeof(double) + huge_page),
      mapping(mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0))
  {
    if (mapping == MAP_FAILED)
      throw std::bad_alloc();
    void *aligned = mapping;
    std::size_t space = bytes;
    data = static_cast<double *>(std::align(huge_page, capacity * sizeof(double), aligned, space));
    advise_huge_pages(mapping, bytes);
  }

  ~Chunk() { munmap(mapping, bytes); }
  Chunk(const Chunk &) = delete;
  Chunk &operator=(const Chunk &) = delete;

  std::size_t capacity;
  std::size_t bytes;
  void *mapping;
  double *data;
  std::atomic<std::size_t> used = 0;
};

constexpr std::size_t chunk_size = 16 * huge_page / sizeof(double);
std::atomic<std::size_t> doubles_in_use = 0;
thread_local int n_recyclers = 0;
thread_local std::vector<std::unique_ptr<Chunk>> spare_chunks;

/// Those in use. The first is kept, at the price of what has been touched of it.
thread_local std::shared_ptr<Chunk> method_chunk;
thread_local std::shared_ptr<Chunk> set_up_chunk;

std::shared_ptr<Chunk> take_chunk()
{
  if (spare_chunks.empty())
    spare_chunks.push_back(std::make_unique<Chunk>(chunk_size));
  Chunk *chunk = spare_chunks.back().release();
  spare_chunks.pop_back();
  chunk->used = 0;
  return {chunk, [](Chunk *freed) {
            std::unique_ptr<Chunk> owner(freed);
            if (n_recyclers > 0)
              spare_chunks.push_back(std::move(owner));
          }};
}
} // namespace

void advise_huge_pages([[maybe_unused]] void *memory, [[maybe_unused]] std::size_t bytes)
{
#ifdef MADV_HUGEPAGE
  if (std::align(huge_page, huge_page, memory, bytes) != nullptr)
    madvise(memory, bytes / huge_page * huge_page, MADV_HUGEPAGE);
#endif
}

void release_pages(void *memory, std::size_t bytes)
{
  const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  if (bytes >= 64 * page && std::align(page, page, memory, bytes) != nullptr)
    madvise(memory, bytes / page * page, MADV_DONTNEED);
}

std::shared_ptr<double[]> allocate_factor(std::size_t size, const Lifetime lifetime)
{
  size = (size + 7) / 8 * 8;

  std::shared_ptr<Chunk> &current = lifetime == Lifetime::method ? method_chunk : set_up_chunk;
  std::shared_ptr<Chunk> chunk = current;
  if (size > chunk_size / 4)
    chunk = std::make_shared<Chunk>(size);
  else if (chunk && chunk.use_count() == 2)
    chunk->used = 0;
  else if (!chunk || chunk->used + size > chunk->capacity)
    chunk = current = take_chunk();

  const std::size_t first = chunk->used.fetch_add(size);
  doubles_in_use += size;
  return {chunk->data + first, [chunk, first, size](double * /*piece*/) {
            doubles_in_use -= size;
            std::size_t end = first + size;
            chunk->used.compare_exchange_strong(end, first);
          }};
}

std::size_t factor_bytes_in_use()
{
  return doubles_in_use * sizeof(double);
}

ChunkRecycling::ChunkRecycling()
{
  ++n_recyclers;
}

ChunkRecycling::~ChunkRecycling()
{
  if (--n_recyclers > 0)
    return;
  set_up_chunk.reset();
  spare_chunks.clear();
}
} // namespace dealdd::internal
