#pragma once

#include <Teuchos_DefaultMpiComm.hpp>
#include <Tpetra_Details_DefaultTypes.hpp>
#include <Trilinos_version.h>

#include <cstddef>
#include <type_traits>

/// All that differs between the versions and the configurations of Trilinos.
namespace dealdd::internal
{
/// Trilinos is built for one type of global index: `long long` by Debian, `int` by candi.
using TpetraIndex = Tpetra::Details::DefaultTypes::global_ordinal_type;
static_assert(std::is_same_v<Tpetra::Details::DefaultTypes::local_ordinal_type, int>);

/// Of a map or a matrix.
template <typename Object>
MPI_Comm tpetra_communicator(const Object &object)
{
  const auto *comm = dynamic_cast<const Teuchos::MpiComm<int> *>(object.getComm().get());
  return comm != nullptr ? (*comm->getRawMpiComm())() : MPI_COMM_SELF;
}

// Trilinos 13.4 renamed Tpetra's getNode* to getLocal*.
template <typename Map>
int n_local_elements(const Map &map)
{
#if TRILINOS_MAJOR_MINOR_VERSION < 130400
  return static_cast<int>(map.getNodeNumElements());
#else
  return static_cast<int>(map.getLocalNumElements());
#endif
}

template <typename Matrix>
std::size_t n_local_entries(const Matrix &matrix)
{
#if TRILINOS_MAJOR_MINOR_VERSION < 130400
  return matrix.getNodeNumEntries();
#else
  return matrix.getLocalNumEntries();
#endif
}
} // namespace dealdd::internal
