// What all candidates of a study share. Python reads the fields of `Plan` from this file and fills
// them by name (optimizer/backends/kernels/abi.py), so each is 8 bytes wide and has its own line.
//
// A node is three unknowns: a joint's (w, dw/dx, dw/dy) or a floor's (ux, uy, rz). Joints come
// first, then floors, then one load node, whose three rows are the gravity cases: factorising
// the matrix with those rows appended does their forward substitution as well.
#pragma once

namespace rc {

constexpr int gravity_cases = 3;  // dead, live, live on alternate spans

// A candidate's terms are the numbers that its matrix is linear in: the inputs that Python
// supplies, then these for each vertical member, then these for each beam.
enum VerticalTerm { v_axial, v_torsion, v_bending, v_weight = v_bending + 6, vertical_terms };
enum BeamTerm { b_torsion, b_bending, b_fixed = b_bending + 3, beam_terms = b_fixed + 9 };

// Deformations, each a row of the compatibility matrix.
enum VerticalRow { v_stretch, v_rotation, vertical_rows = v_rotation + 4 };
enum BeamRow { b_rotation, b_tip_deflection = b_rotation + 2, beam_rows = b_tip_deflection + 2 };

// Columns of the member tables. Sizes, materials, the flanges' factor on the second moment of area
// and faces are indices into the inputs. There is a factor on bending for each plane.
enum MemberIndex { m_width, m_depth, m_modulus, m_unit_weight, m_flanged, m_faces, member_indices = m_faces + 4 };
enum MemberValue { m_length, m_bending, m_torsion = m_bending + 2, m_axial, member_values };

// A unit load, symmetric about midspan: its intensity and slope at the support, and the reaction,
// fixed-end moment, bounding midspan moment and quarter-point moment of its span.
enum ShapeValue { s_uniform, s_slope, s_reaction, s_fixed, s_peak, s_quarter, shape_values };

// A load combination; `c_family` says which column envelope it joins.
enum CombinationValue { c_x = gravity_cases, c_y, c_family, combination_values };

// What is ready before each panel is factorised, as running totals: storage cleared, entries
// assembled, updates made. An update is a panel and a range of its rows below its own nodes.
enum StepTotal { step_cleared, step_entries, step_updates, step_totals };
enum UpdateValue { update_panel, update_from, update_to, update_values };

struct Plan {
  long long inputs;
  long long verticals;
  long long beams;
  long long terms;
  double rigid_share;
  const int* member_index;
  const double* member_value;
  const int* load_start;
  const int* load_intensity;
  const double* load_shape;

  long long nodes;
  long long floors;
  long long inertia_input;
  const int* entry_place;
  const int* entry_start;
  const int* entry_term;
  const double* entry_weight;

  long long panels;
  long long joint_panels;
  long long factor_size;
  const int* panel_node;
  const int* panel_place;
  const int* panel_row_start;
  const int* panel_rows;
  const int* panel_target_start;
  const int* targets;
  const int* step_start;
  const int* updates;
  const int* node_stride;
  const int* floor_blocks;

  const int* row_start;
  const int* row_unknown;
  const double* row_weight;

  long long design_cuts;
  long long line_cuts;
  const int* cut_start;
  const int* cut_term;
  const int* cut_unknown;
  const double* cut_weight;

  long long column_marks;
  long long beam_marks;
  const int* mark_start;
  const int* mark_members;

  long long combinations;
  long long families;
  long long srss_directions;
  const double* combination;
};

}  // namespace rc
