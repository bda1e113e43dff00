// The three things that a backend asks of one candidate, or of one pack of them. `kept` holds the
// factor from the first to the others; `scratch` holds nothing between calls.
#pragma once
#include "envelopes.hpp"
#include "modes.hpp"

namespace rc {

constexpr int effect_values = gravity_cases + 2;

RC_INLINE int padded_cases(int lateral) { return (gravity_cases + lateral + 2) / 3 * 3; }

// The floors' flexibility, and the `modes` longest periods with their shapes.
template <class T, class Team>
void modal_analysis(const Team& team, const Plan& plan, const T* inputs, T* kept, T* scratch, int modes,
             T* flexibility, T* periods, T* shapes) {
  T* pivots = kept + plan.factor_size;
  const int n = 3 * int(plan.floors);
  const Lines<T, Team> lines{flexibility, n, n};
  compute_terms(team, plan, inputs, scratch);
  factorise(team, plan, scratch, kept, pivots);
  floor_flexibility(team, plan, kept, pivots, lines);
  find_modes(team, plan, inputs, lines, scratch, modes, periods, shapes);
}

// Every joint's displacement under gravity and under the given displacements of the floors.
template <class T, class Team>
RC_INLINE Response<T> displace(const Team& team, const Plan& plan, const T* inputs, T* kept, T* scratch,
                               const T* sways, int statics, int modes, const T* modal_weights) {
  const int lateral = 2 * statics + modes, n = 3 * int(plan.floors), unknowns = 3 * int(plan.nodes);
  const Displacements<T> u{scratch + plan.terms, padded_cases(lateral)};
  each(team, n, u.cases - gravity_cases, [&](int i, int c) {
    u.of(unknowns - n + i)[gravity_cases + c] = c < lateral ? sways[c * n + i] : T{};
  });
  // The load node "moves" by one in its own case, so that a cut can hold a load as well.
  each(team, gravity_cases, u.cases, [&](int i, int c) { u.of(unknowns + i)[c] = splat<T>(i == c); });
  compute_terms(team, plan, inputs, scratch);
  back_substitute(team, plan, kept, kept + plan.factor_size, u);
  T* slots = u.of(unknowns + gravity_cases) + team.rank;
  return {plan, scratch, u, statics, modes, modal_weights,
          {slots, team.size}, {slots + u.cases * team.size, team.size}};
}

// The signed force across each probing cut, under one sway along X and one along Y.
template <class T, class Team>
void shear_by_line(const Team& team, const Plan& plan, const T* inputs, T* kept, T* scratch, const T* sways,
           T* forces) {
  const Response<T> r = displace<T>(team, plan, inputs, kept, scratch, sways, 1, 0, nullptr);
  each(team, int(plan.line_cuts), [&](int cut) {
    r.cut_force(int(plan.design_cuts) + cut, r.first);
    for (int d = 0; d < 2; ++d) forces[2 * cut + d] = r.first[gravity_cases + d];
  });
}

// The envelopes of every mark, and the effect across each design cut.
template <class T, class Team>
void member_forces(const Team& team, const Plan& plan, const T* inputs, T* kept, T* scratch, const T* sways,
             int statics, int modes, const T* modal_weights, const T* amplification, T* columns,
             T* beams, T* cuts) {
  const Response<T> r = displace(team, plan, inputs, kept, scratch, sways, statics, modes, modal_weights);
  envelop_marks(team, r, amplification, columns, beams);
  each(team, int(plan.design_cuts), [&](int cut) {
    r.cut_force(cut, r.first);
    const Effect<T> effect = r.effect();
    T* out = cuts + cut * effect_values;
    for (int c = 0; c < gravity_cases; ++c) out[c] = effect.gravity[c];
    for (int d = 0; d < 2; ++d) out[gravity_cases + d] = effect.earthquake[d];
  });
}

}  // namespace rc
