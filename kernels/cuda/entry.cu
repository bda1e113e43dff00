// The GPU build: a block of RC_BLOCK threads works on each candidate.

namespace rc {

inline double root(double x) { return sqrt(x); }
inline bool any(bool mask) { return mask; }

struct Block {
  const int rank = threadIdx.x;
  static constexpr int size = RC_BLOCK;
  static constexpr bool coalesced = true;
  static constexpr int tile = 1;
  void sync() const { __syncthreads(); }
};

}  // namespace rc

#include "../mechanics/batch.hpp"

using rc::Plan;

// Asking for no more than two blocks a multiprocessor leaves a thread all the registers that it can
// have. Left to guess, the compiler takes fewer and spills in `member_forces`.
#define RC_KERNEL extern "C" __global__ void __launch_bounds__(RC_BLOCK, 2)

// Only the plan is `__restrict__`: what a block's threads write, they also read from each other.
RC_KERNEL modal_analysis(long long scratch_size, const Plan* __restrict__ plan, const double* inputs,
                  double* kept, double* scratch, int modes, double* flexibility, double* periods,
                  double* shapes) {
  rc::modal_analysis_row(rc::Block{}, blockIdx.x, *plan, inputs, kept, scratch + blockIdx.x * scratch_size,
                  modes, flexibility, periods, shapes);
}

RC_KERNEL shear_by_line(long long scratch_size, const Plan* __restrict__ plan, const double* inputs,
                double* kept, double* scratch, const double* sways, double* forces) {
  rc::shear_by_line_row(rc::Block{}, blockIdx.x, *plan, inputs, kept, scratch + blockIdx.x * scratch_size,
                sways, forces);
}

RC_KERNEL member_forces(long long scratch_size, const Plan* __restrict__ plan, const double* inputs,
                  double* kept, double* scratch, const double* sways, int statics, int modes,
                  const double* modal_weights, const double* amplification, double* columns,
                  double* beams, double* cuts) {
  rc::member_forces_row(rc::Block{}, blockIdx.x, *plan, inputs, kept, scratch + blockIdx.x * scratch_size,
                  sways, statics, modes, modal_weights, amplification, columns, beams, cuts);
}
