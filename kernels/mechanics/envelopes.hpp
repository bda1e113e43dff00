// The worst design forces over the members of a mark and the load combinations. The order of the
// values is that of `ColumnForces` and `BeamForces` in optimizer/backends/protocol.py.
#pragma once
#include "response.hpp"

namespace rc {

// Shears and moments come in pairs: in the XZ plane, then in the YZ plane.
enum ColumnValue {
  column_nonseismic_shear,
  column_gravity_shear = column_nonseismic_shear + 2,
  column_earthquake_shear = column_gravity_shear + 2,
  column_dead_axial = column_earthquake_shear + 2,
  column_live_axial,
  column_families
};
enum FamilyValue { family_tension, family_compression, family_moment, family_values = family_moment + 2 };

// The first five come in pairs: without the earthquake, then with it.
enum BeamValue {
  beam_face_negative,
  beam_face_positive = beam_face_negative + 2,
  beam_span_negative = beam_face_positive + 2,
  beam_span_positive = beam_span_negative + 2,
  beam_shear = beam_span_positive + 2,
  beam_gravity_shear = beam_shear + 2,
  beam_earthquake_shear,
  beam_service_negative,
  beam_service_positive,
  beam_curvature,
  beam_tip_deflection = beam_curvature + 2,
  beam_simple_shear = beam_tip_deflection + 2,  // the most, then minus the least
  beam_dead_negative = beam_simple_shear + 2,
  beam_values
};

RC_INLINE int column_values(const Plan& plan) { return column_families + int(plan.families) * family_values; }

template <class T>
RC_INLINE void envelop_column(const Response<T>& r, int member, const T* amplification, T* out) {
  const Plan& plan = r.plan;
  const Section<T> section(plan, r.terms, member);
  const T* terms = r.terms + first_vertical_term(plan, member);
  const double length = section.length();

  r.deformation(member * vertical_rows + v_stretch, r.first);
  for (int c = 0; c < r.u.cases; ++c) r.first[c] *= -terms[v_axial];
  const Effect<T> axial = r.effect();  // compression at mid-height
  raise(out[column_dead_axial], axial.gravity[0] + 0.5 * terms[v_weight]);
  raise(out[column_live_axial], axial.gravity[1]);
  for (int n = 0; n < plan.combinations; ++n) {
    const Combination<T> combination(plan, n, amplification);
    T* family = out + column_families + combination.family() * family_values;
    const T own = combination.factor[0] * 0.5 * terms[v_weight];
    raise(family[family_tension], own - combination.lowest(axial));
    raise(family[family_compression], own + combination.highest(axial));
  }

  for (int plane = 0; plane < 2; ++plane) {
    const Bending<T> bending(r, member * vertical_rows + v_rotation + 2 * plane,
                             terms + v_bending + 3 * plane);
    const Effect<T> foot = bending.moment(section.face(r.terms, plane, 0) * (1.0 / length));
    const Effect<T> head = bending.moment(1.0 - section.face(r.terms, plane, 1) * (1.0 / length));
    const Effect<T> shear = bending.shear(length);
    for (int n = 0; n < plan.combinations; ++n) {
      const Combination<T> combination(plan, n, amplification);
      T* family = out + column_families + combination.family() * family_values;
      raise(family[family_moment + plane], larger(combination.largest(foot), combination.largest(head)));
      raise(out[(combination.seismic() ? column_gravity_shear : column_nonseismic_shear) + plane],
            magnitude(combination.gravity(shear.gravity)));
      raise(out[column_earthquake_shear + plane], combination.earthquake(shear));
    }
  }
}

// The top of `a + b s + 4 peak s (1 - s)` for `from <= s <= 1/2`.
template <class T>
RC_INLINE T parabola_top(T a, T b, T peak, T inverse_peak, T from) {
  const T s = larger(from, smaller(splat<T>(0.5), 0.5 + 0.125 * b * inverse_peak));
  return a + s * (b + 4.0 * peak * (1.0 - s));
}

// What one half of a beam carries, seen from its own end.
template <class T>
struct HalfSpan {
  Effect<T> end, face, quarter, shear;
  T simple_shear[gravity_cases], face_share;
};

template <class T>
RC_INLINE void envelop_half(const Plan& plan, const HalfSpan<T>& half, const Effect<T>& middle,
                            const T (&peaks)[gravity_cases], const T* amplification, T* out) {
  T simple{};
  for (int n = 0; n < plan.combinations; ++n) {
    const Combination<T> combination(plan, n, amplification);
    const int with = combination.seismic();
    raise(out[beam_face_negative + with], -combination.lowest(half.face));
    raise(out[beam_face_positive + with], combination.highest(half.face));
    raise(out[beam_span_negative + with], -combination.lowest(half.quarter));
    // An earthquake's magnitude is convex along the span, so its chord bounds it from above.
    const T end = combination.highest(half.end), peak = combination.gravity(peaks);
    raise(out[beam_span_positive + with],
          parabola_top(end, 2.0 * (combination.highest(middle) - end), peak, 1.0 / peak, half.face_share));
    raise(out[beam_shear + with], combination.largest(half.shear));
    if (with) {
      raise(simple, combination.gravity(half.simple_shear));
      raise(out[beam_gravity_shear], magnitude(combination.gravity(half.shear.gravity)));
      raise(out[beam_earthquake_shear], combination.earthquake(half.shear));
    }
  }
  raise(out[beam_gravity_shear], simple);
  raise(out[beam_simple_shear], simple);
  raise(out[beam_simple_shear + 1], -simple);
}

template <class T>
RC_INLINE void envelop_beam(const Response<T>& r, int beam, const T* amplification, T* out) {
  const Plan& plan = r.plan;
  const Section<T> section(plan, r.terms, int(plan.verticals) + beam);
  const T* terms = r.terms + first_beam_term(plan, beam);
  const int row = int(plan.verticals) * vertical_rows + beam * beam_rows;
  const double length = section.length();
  const T own_weight = section.unit_weight * section.area();

  for (int end = 0; end < 2; ++end) {
    if (plan.row_start[row + b_tip_deflection + end] == plan.row_start[row + b_tip_deflection + end + 1]) continue;
    r.deformation(row + b_tip_deflection + end, r.first);
    for (int c = 0; c < 2; ++c) raise(out[beam_tip_deflection + c], magnitude(r.first[c]));
  }

  const Bending<T> bending(r, row + b_rotation, terms + b_bending);
  for (int c = 0; c < gravity_cases; ++c) {
    r.first[c] += terms[b_fixed + 3 * c];
    r.second[c] += terms[b_fixed + 3 * c + 1];
  }
  const Effect<T> middle = bending.moment(splat<T>(0.5));  // of the end moments alone
  T peaks[gravity_cases], negative[gravity_cases] = {};
  for (int end = 0; end < 2; ++end) {
    const T face = section.face(r.terms, 0, end);
    HalfSpan<T> half;
    half.face_share = face * (1.0 / length);
    half.end = bending.moment(splat<T>(end));
    half.face = bending.moment(end ? 1.0 - half.face_share : half.face_share);
    half.quarter = bending.moment(splat<T>(end ? 0.75 : 0.25));
    half.shear = bending.shear(end ? -length : length);
    for (int c = 0; c < gravity_cases; ++c) {
      const SpanLoad<T> load(plan, r.terms, beam, c, own_weight, length);
      half.face.gravity[c] += load.moment(face);
      half.quarter.gravity[c] += load.value[s_quarter];
      half.simple_shear[c] = load.shear(face);
      half.shear.gravity[c] += half.simple_shear[c];
      peaks[c] = load.value[s_peak];
      negative[c] -= half.face.gravity[c];
    }
    envelop_half(plan, half, middle, peaks, amplification, out);
    raise(out[beam_service_negative], -half.face.gravity[0] - half.face.gravity[1]);
    raise(out[beam_dead_negative], -half.face.gravity[0]);
  }

  // Midspan deflection is 5 L^2 / (48 E I) times this moment; live load takes its worst pattern.
  T positive[gravity_cases], equivalent[gravity_cases];
  for (int c = 0; c < gravity_cases; ++c) {
    positive[c] = middle.gravity[c] + peaks[c];
    equivalent[c] = positive[c] - 0.1 * negative[c];
  }
  raise(out[beam_service_positive], positive[0] + larger(positive[1], larger(positive[2], positive[1] - positive[2])));
  raise(out[beam_curvature], equivalent[0]);
  raise(out[beam_curvature + 1], larger(equivalent[1], larger(equivalent[2], equivalent[1] - equivalent[2])));
}

template <class T, class Team>
void envelop_marks(const Team& team, const Response<T>& r, const T* amplification, T* columns, T* beams) {
  const Plan& plan = r.plan;
  each(team, int(plan.column_marks), [&](int mark) {
    T* out = columns + mark * column_values(plan);
    for (int v = 0; v < column_values(plan); ++v) out[v] = splat<T>(-1e300);
    for (int n = plan.mark_start[mark]; n < plan.mark_start[mark + 1]; ++n)
      envelop_column(r, plan.mark_members[n], amplification + 2 * mark, out);
  });
  each(team, int(plan.beam_marks), [&](int beam_mark) {
    const int mark = int(plan.column_marks) + beam_mark;
    T* out = beams + beam_mark * beam_values;
    for (int v = 0; v < beam_values; ++v) out[v] = T{};
    out[beam_simple_shear + 1] = splat<T>(-1e300);
    for (int n = plan.mark_start[mark]; n < plan.mark_start[mark + 1]; ++n)
      envelop_beam(r, plan.mark_members[n], amplification + 2 * mark, out);
  });
}

}  // namespace rc
