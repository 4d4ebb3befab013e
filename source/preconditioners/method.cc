#include "preconditioners/method.h"

namespace dealdd::internal
{
const std::vector<MethodKind> &method_kinds()
{
  static const std::vector<MethodKind> kinds = {
      {"auto", "Chooses from what it is given, and says what and why."},
      DEALDD_PART(MethodKind, describe_schwarz),
      DEALDD_PART(MethodKind, describe_multilevel_schwarz),
      DEALDD_PART(MethodKind, describe_interface_schwarz),
      DEALDD_PART(MethodKind, describe_optimized_schwarz),
      DEALDD_PART(MethodKind, describe_schur),
      DEALDD_PART(MethodKind, describe_bps),
      DEALDD_PART(MethodKind, describe_neumann_neumann),
      DEALDD_PART(MethodKind, describe_balancing),
      DEALDD_PART(MethodKind, describe_robin_robin),
      DEALDD_PART(MethodKind, describe_feti),
      DEALDD_PART(MethodKind, describe_feti_dp),
      DEALDD_PART(MethodKind, describe_bddc),
      DEALDD_PART(MethodKind, describe_swiss_carpet),
      DEALDD_PART(MethodKind, describe_approximate_schur),
      DEALDD_PART(MethodKind, describe_direct),
  };
  return kinds;
}
} // namespace dealdd::internal
