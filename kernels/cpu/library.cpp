// The CPU build: one thread, one candidate a SIMD lane. It is compiled once for each vector width
// (RC_LANES) into a library of its own, which Python picks at run time and calls through ctypes.
#include <cmath>

namespace rc {

#if RC_LANES > 1
typedef double Pack __attribute__((vector_size(8 * RC_LANES)));

inline Pack root(Pack x) {
  Pack result;
  for (int lane = 0; lane < RC_LANES; ++lane) result[lane] = std::sqrt(x[lane]);
  return result;
}
template <class Mask>
inline bool any(Mask mask) {
  long long seen = 0;
  for (int lane = 0; lane < RC_LANES; ++lane) seen |= mask[lane];
  return seen != 0;
}
#else  // for compilers without vector types
typedef double Pack;
inline Pack root(Pack x) { return std::sqrt(x); }
inline bool any(bool mask) { return mask; }
#endif

struct Alone {
  static constexpr int rank = 0, size = 1;
  static constexpr bool coalesced = false;
  static constexpr int tile = RC_LANES == 8 ? 2 : 1;  // AVX-512 has 32 registers
  void sync() const {}
};

}  // namespace rc

#include "../mechanics/batch.hpp"

#ifdef _WIN32
#define RC_EXPORT extern "C" __declspec(dllexport)
#else
#define RC_EXPORT extern "C" __attribute__((visibility("default")))
#endif

using rc::Pack;
using rc::Plan;

RC_EXPORT int lanes() { return RC_LANES; }

// The most lanes that this processor and its operating system can run.
RC_EXPORT int widest_lanes() {
#if defined(__x86_64__) && RC_LANES > 1
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
      __builtin_cpu_supports("avx512vl"))
    return 8;
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return 4;
#endif
  return RC_LANES;
}

// One scratch row serves every pack in turn, so it stays in the cache.
RC_EXPORT void modal_analysis(int packs, const Plan* plan, const Pack* inputs, Pack* kept, Pack* scratch,
                       int modes, Pack* flexibility, Pack* periods, Pack* shapes) {
  for (int row = 0; row < packs; ++row)
    rc::modal_analysis_row(rc::Alone{}, row, *plan, inputs, kept, scratch, modes, flexibility, periods, shapes);
}

RC_EXPORT void shear_by_line(int packs, const Plan* plan, const Pack* inputs, Pack* kept, Pack* scratch,
                     const Pack* sways, Pack* forces) {
  for (int row = 0; row < packs; ++row)
    rc::shear_by_line_row(rc::Alone{}, row, *plan, inputs, kept, scratch, sways, forces);
}

RC_EXPORT void member_forces(int packs, const Plan* plan, const Pack* inputs, Pack* kept, Pack* scratch,
                       const Pack* sways, int statics, int modes, const Pack* modal_weights,
                       const Pack* amplification, Pack* columns, Pack* beams, Pack* cuts) {
  for (int row = 0; row < packs; ++row)
    rc::member_forces_row(rc::Alone{}, row, *plan, inputs, kept, scratch, sways, statics, modes,
                    modal_weights, amplification, columns, beams, cuts);
}
