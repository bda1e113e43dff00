// The stages over a batch, whose arrays have one row a candidate (or a pack). The CPU library and
// the CUDA entry points differ only in their scalar, their team, and who walks the rows.
#pragma once
#include "stages.hpp"

namespace rc {

template <class T>
RC_INLINE T* kept_row(const Plan& plan, T* kept, long long row) {
  return kept + row * (plan.factor_size + plan.nodes * pivot_values);
}

template <class T, class Team>
RC_INLINE void modal_analysis_row(const Team& team, long long row, const Plan& plan, const T* inputs, T* kept,
                           T* scratch, int modes, T* flexibility, T* periods, T* shapes) {
  const long long n = 3 * plan.floors;
  modal_analysis(team, plan, inputs + row * plan.inputs, kept_row(plan, kept, row), scratch, modes,
          flexibility + row * n * n, periods + row * modes, shapes + row * modes * n);
}

template <class T, class Team>
RC_INLINE void shear_by_line_row(const Team& team, long long row, const Plan& plan, const T* inputs, T* kept,
                         T* scratch, const T* sways, T* forces) {
  shear_by_line(team, plan, inputs + row * plan.inputs, kept_row(plan, kept, row), scratch,
        sways + row * 2 * 3 * plan.floors, forces + row * 2 * plan.line_cuts);
}

template <class T, class Team>
RC_INLINE void member_forces_row(const Team& team, long long row, const Plan& plan, const T* inputs, T* kept,
                           T* scratch, const T* sways, int statics, int modes, const T* modal_weights,
                           const T* amplification, T* columns, T* beams, T* cuts) {
  member_forces(team, plan, inputs + row * plan.inputs, kept_row(plan, kept, row), scratch,
          sways + row * (2 * statics + modes) * 3 * plan.floors, statics, modes,
          modal_weights + row * 2 * modes * modes,
          amplification + row * 2 * (plan.column_marks + plan.beam_marks),
          columns + row * plan.column_marks * column_values(plan),
          beams + row * plan.beam_marks * beam_values, cuts + row * plan.design_cuts * effect_values);
}

}  // namespace rc
