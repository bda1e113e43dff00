// Stiffness and fixed-end forces of Timoshenko members with rigid ends, from their sizes.
// End moments turn the way the slope rises, so the positive moment is -Mi at i and +Mj at j.
#pragma once
#include "plan.hpp"
#include "team.hpp"

namespace rc {

template <class T>
struct Section {
  T width, depth, modulus, unit_weight;
  const int* index;
  const double* value;

  RC_INLINE Section(const Plan& plan, const T* inputs, int member)
      : index(plan.member_index + member * member_indices),
        value(plan.member_value + member * member_values) {
    width = inputs[index[m_width]];
    depth = inputs[index[m_depth]];
    modulus = inputs[index[m_modulus]];
    unit_weight = inputs[index[m_unit_weight]];
  }
  RC_INLINE double length() const { return value[m_length]; }
  RC_INLINE T area() const { return width * depth; }
  RC_INLINE T shear_rigidity() const { return modulus * area() * (5.0 / 6.0 / 2.4); }
  RC_INLINE T flexural_rigidity(int plane) const {
    const T lever = plane ? depth : width;
    return modulus * area() * lever * lever * (value[m_bending + plane] / 12.0);
  }
  RC_INLINE T torsional_stiffness() const {
    const T a = larger(width, depth), b = smaller(width, depth);
    const T r = b / a, r2 = r * r;
    const T constant = a * b * b * b * (1.0 / 3.0 - 0.21 * r * (1.0 - r2 * r2 * (1.0 / 12.0)));
    return modulus * constant * (value[m_torsion] / 2.4 / length());
  }
  // From the joint's centre to its face.
  RC_INLINE T face(const T* inputs, int plane, int end) const {
    return 0.5 * inputs[index[m_faces + 2 * plane + end]];
  }
};

// The 2 x 2 stiffness (ii, ij, jj) between end moments and end rotations from the chord.
template <class T>
RC_INLINE void bending_stiffness(double length, T flexural, T shear, T rigid_i, T rigid_j, T* k) {
  const T from = rigid_i * (1.0 / length), to = 1.0 - rigid_j * (1.0 / length);
  const T first = (to * to - from * from) * 0.5;
  const T second = (to * to * to - from * from * from) * (1.0 / 3.0);
  const T bend = length / flexural, slide = (to - from) / (shear * length);
  const T ii = bend * (to - from - 2.0 * first + second) + slide;
  const T ij = bend * (second - first) + slide;
  const T jj = bend * second + slide;
  const T inverse = 1.0 / (ii * jj - ij * ij);
  k[0] = jj * inverse;
  k[1] = -ij * inverse;
  k[2] = ii * inverse;
}

// One gravity case on a beam, as it acts on a simply supported span.
template <class T>
struct SpanLoad {
  T value[shape_values];

  RC_INLINE SpanLoad(const Plan& plan, const T* inputs, int beam, int load_case, T own_weight,
                     double length) {
    const T w = load_case == 0 ? own_weight : T{};
    value[s_uniform] = w;
    value[s_slope] = T{};
    value[s_reaction] = w * (length / 2.0);
    value[s_fixed] = w * (length * length / 12.0);
    value[s_peak] = w * (length * length / 8.0);
    value[s_quarter] = w * (length * length * 3.0 / 32.0);
    for (int part = plan.load_start[beam]; part < plan.load_start[beam + 1]; ++part) {
      const T intensity = inputs[plan.load_intensity[part * gravity_cases + load_case]];
      for (int v = 0; v < shape_values; ++v)
        value[v] += intensity * plan.load_shape[part * shape_values + v];
    }
  }
  // Shear, moment, and the moment's area and first moment, at `x` close to a support.
  RC_INLINE T shear(T x) const {
    return value[s_reaction] - x * (value[s_uniform] + x * value[s_slope] * 0.5);
  }
  RC_INLINE T moment(T x) const { return x * series(x, 1.0, 1.0 / 2.0, 1.0 / 6.0); }
  RC_INLINE T moment_area(T x) const { return x * x * series(x, 1.0 / 2.0, 1.0 / 6.0, 1.0 / 24.0); }
  RC_INLINE T moment_lever(T x) const {
    return x * x * x * series(x, 1.0 / 3.0, 1.0 / 8.0, 1.0 / 30.0);
  }
  RC_INLINE T series(T x, double a, double b, double c) const {
    return value[s_reaction] * a - x * (value[s_uniform] * b + x * value[s_slope] * c);
  }
};

template <class T>
RC_INLINE void vertical_terms_of(const Plan& plan, const T* inputs, int member, T* terms) {
  const Section<T> s(plan, inputs, member);
  terms[v_axial] = s.modulus * s.area() * (s.value[m_axial] / s.length());
  terms[v_torsion] = s.torsional_stiffness();
  terms[v_weight] = s.unit_weight * s.area() * s.length();
  for (int plane = 0; plane < 2; ++plane)
    bending_stiffness(s.length(), s.flexural_rigidity(plane),
                      s.shear_rigidity(), plan.rigid_share * s.face(inputs, plane, 0),
                      plan.rigid_share * s.face(inputs, plane, 1), terms + v_bending + 3 * plane);
}

template <class T>
RC_INLINE void beam_terms_of(const Plan& plan, const T* inputs, int beam, T* terms) {
  const Section<T> s(plan, inputs, int(plan.verticals) + beam);
  const double length = s.length();
  const T flexural = s.flexural_rigidity(1) * inputs[s.index[m_flanged]], shear = s.shear_rigidity();
  const T ri = plan.rigid_share * s.face(inputs, 0, 0), rj = plan.rigid_share * s.face(inputs, 0, 1);
  T k[3];
  bending_stiffness(length, flexural, shear, ri, rj, k);
  terms[b_torsion] = s.torsional_stiffness();
  for (int n = 0; n < 3; ++n) terms[b_bending + n] = k[n];

  const T bend = 1.0 / flexural, slide = 1.0 / (shear * length);
  for (int c = 0; c < gravity_cases; ++c) {
    // The simple span's end rotations, less what the rigid ends would have contributed.
    const SpanLoad<T> load(plan, inputs, beam, c, s.unit_weight * s.area(), length);
    const T whole = load.value[s_fixed] * (length / 2.0);
    const T skew = (load.moment_lever(ri) - load.moment_lever(rj)) * (1.0 / length);
    const T sheared = (load.moment(rj) - load.moment(ri)) * slide;
    const T turn_i = sheared - bend * (whole - load.moment_area(ri) + skew);
    const T turn_j = sheared + bend * (whole - load.moment_area(rj) - skew);
    T* fixed = terms + b_fixed + 3 * c;
    fixed[0] = -(k[0] * turn_i + k[1] * turn_j);
    fixed[1] = -(k[1] * turn_i + k[2] * turn_j);
    fixed[2] = load.value[s_reaction];
  }
}

RC_INLINE int first_vertical_term(const Plan& plan, int member) {
  return int(plan.inputs) + member * vertical_terms;
}
RC_INLINE int first_beam_term(const Plan& plan, int beam) {
  return first_vertical_term(plan, int(plan.verticals)) + beam * beam_terms;
}

template <class T, class Team>
void compute_terms(const Team& team, const Plan& plan, const T* inputs, T* terms) {
  each(team, int(plan.inputs), [&](int i) { terms[i] = inputs[i]; });
  each(team, int(plan.verticals), [&](int m) {
    vertical_terms_of(plan, inputs, m, terms + first_vertical_term(plan, m));
  });
  each(team, int(plan.beams), [&](int b) {
    beam_terms_of(plan, inputs, b, terms + first_beam_term(plan, b));
  });
  team.sync();
}

}  // namespace rc
