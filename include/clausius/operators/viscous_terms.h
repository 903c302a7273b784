#pragma once

#include <clausius/operators/conforming_faces.h>

// The gradient lifts half of each jump of the entropy variables, and the divergence is its negative
// adjoint (Bassi and Rebay 1997; Gassner, Winters, Hindenlang, Kopriva 2018). The entropy rate is
// then minus a sum of squares.

namespace clausius {

/// Computes the viscous flux at the nodes of cell batches, from
///
///     J grad w = sum over axes of (D w) a  +  sum over faces of [w] n / (2 weight).
///
/// A node's gradient goes straight into its flux: those of a batch would not fit the first cache.
template <int dim>
class ViscousFluxKernel {
public:
  template <typename Cells>
  void operator()(const FaceScheme &scheme, const Cells cells, const BatchFace *faces,
                  const FaceData<dim> &data, const Conserved<dim> *u, ViscousFlux<dim> *flux) {
    Pack coldest = set_variables(scheme.gas, cells.reference.n_nodes, u);
    for (int face = 0; face < 2 * dim; ++face)
      coldest = min(coldest, set_jumps(scheme.gas, cells.reference, face, faces[face], data));
    for_each_axis<dim>([&](auto axis) {
      for (const int face : {2 * axis.value, 2 * axis.value + 1}) {
        has_external_[face] = !faces[face].external.empty();
        if (has_external_[face])
          coldest = min(coldest, set_external_lifts<axis.value>(cells, face, faces[face], data));
      }
    });
    set_fluxes(scheme.viscous_gas, cells, 1. / coldest, flux);
  }

private:
  static constexpr int max_face_nodes = 2 * dim * power(max_degree + 1, dim - 1);

  // These three return the least -beta that they see.

  CLAUSIUS_KERNEL Pack set_variables(const IdealGas gas, int n_nodes, const Conserved<dim> *u) {
    Pack coldest(0.);
    for (int i = 0; i < n_nodes; ++i) {
      const ViscousValues<dim> variables = viscous_variables<dim>(gas, u[i]);
      assign(variables_[i], variables);
      coldest = min(coldest, variables[dim]);
    }
    return coldest;
  }

  /// Lanes that do not conform are their own neighbours, and so have no jump.
  CLAUSIUS_KERNEL Pack set_jumps(const IdealGas gas, const ReferenceCell &reference, int face,
                                 const BatchFace &plan, const FaceData<dim> &data) {
    const int n_points = reference.n_points;
    const TraceReader<Conserved<dim>> outer(plan.neighbors, data.solution);
    Pack coldest(0.);
    for (int q = 0; q < n_points; ++q) {
      const int node = reference.face_nodes[face][q];
      const ViscousValues<dim> beyond = viscous_variables<dim>(gas, outer[q]);
      coldest = min(coldest, beyond[dim]);
      assign(jumps_[face * n_points + q],
             scaled(difference(beyond, variables_[node]), 0.5 * reference.inverse_weights[node]));
    }
    return coldest;
  }

  template <int axis, typename Cells>
  CLAUSIUS_KERNEL Pack set_external_lifts(const Cells cells, int face, const BatchFace &plan,
                                          const FaceData<dim> &data) {
    const int n_points = cells.reference.n_points;
    Gradient<dim> *sums = &external_lifts_[face * n_points];
    Pack coldest(0.);
    for (const Traces &traces : plan.external) {
      const TraceReader<Gradient<dim>> lifts(traces, {data.external_lifts.data()});
      const bool is_first = &traces == plan.external.data();
      for (int q = 0; q < n_points; ++q) {
        const Gradient<dim> lift = lifts[q];
        CLAUSIUS_UNROLL
        for (int v = 0; v <= dim; ++v)
          is_first ? assign(sums[q][v], lift[v]) : add(sums[q][v], lift[v]);
        // Mortars and boundaries give only their lift: the normal times the way to the face's
        // value.
        const auto &normal = cells.template normal<axis>(face % 2, q);
        coldest = min(coldest, variables_[cells.reference.face_nodes[face][q]][dim] +
                                   along(lift[dim], normal) / squared_magnitude(normal));
      }
    }
    return coldest;
  }

  /// J grad w at the node with these indices.
  template <typename Cells>
  CLAUSIUS_INLINE Gradient<dim> gradient_at(const Cells &cells, int node,
                                            const std::array<int, 3> &index) const {
    const ReferenceCell &reference = cells.reference;
    const int n = reference.n;
    std::array<ViscousValues<dim>, dim> slopes;
    std::array<const ViscousValues<dim> *, dim> lines;
    for_each_axis<dim>([&](auto axis) {
      lines[axis] = &variables_[node - index[axis] * power(n, axis)];
      assign(slopes[axis], scaled(*lines[axis], reference.derivative[index[axis]][0]));
    });
    for (int j = 1; j < n; ++j)
      for_each_axis<dim>([&](auto axis) {
        lines[axis] += power(n, axis);
        add_scaled(slopes[axis], reference.derivative[index[axis]][j], *lines[axis]);
      });
    Gradient<dim> gradient;
    for_each_axis<dim>([&](auto axis) {
      CLAUSIUS_UNROLL
      for (int v = 0; v <= dim; ++v)
        sum_over_axes<axis.value>(gradient[v], slopes[axis][v],
                                  cells.template contravariant<axis.value>(node));
    });
    for_each_axis<dim>([&](auto axis) {
      if (index[axis] != 0 && index[axis] != n - 1)
        return;
      const int side = index[axis] == 0 ? 0 : 1, face = 2 * axis + side;
      const int point = index[axis == 0 ? 1 : 0] + n * index[axis == 2 ? 1 : 2];
      const int place = face * reference.n_points + point;
      add_outer_product<dim>(gradient, jumps_[place],
                             cells.template normal<axis.value>(side, point));
      if (has_external_[face]) {
        CLAUSIUS_UNROLL
        for (int v = 0; v <= dim; ++v)
          add_scaled(gradient[v], reference.inverse_weights[node], external_lifts_[place][v]);
      }
    });
    return gradient;
  }

  template <typename Cells>
  CLAUSIUS_KERNEL void set_fluxes(const ViscousGas gas, const Cells cells,
                                  const Pack inverse_coldest,
                                  ViscousFlux<dim> *__restrict flux) const {
    const int n = cells.reference.n;
    for (int k = 0, node = 0; k < (dim > 2 ? n : 1); ++k)
      for (int j = 0; j < (dim > 1 ? n : 1); ++j)
        for (int i = 0; i < n; ++i, ++node) {
          const Pack inverse_beta = -1. / variables_[node][dim];
          const Pack scale =
              jump_damping(variables_[node][dim] * inverse_coldest) * cells.inverse_jacobian(node);
          const Gradient<dim> gradient = gradient_at(cells, node, {i, j, k});
          const Packs<dim> velocity = scaled(slice<0, dim>(variables_[node]), inverse_beta);
          assign(flux[node], viscous_flux<dim>(gas, velocity, inverse_beta, gradient, scale));
        }
  }

  std::array<ViscousValues<dim>, power(max_degree + 1, dim)> variables_;
  std::array<ViscousValues<dim>, max_face_nodes> jumps_; ///< [w] / (2 weight), by face and point
  std::array<Gradient<dim>, max_face_nodes> external_lifts_;
  std::array<bool, 2 * dim> has_external_{};
};

/// Subtracts Q^T (a . flux) along one axis from the residual.
template <int axis, int n, typename Cells, int dim = Cells::dim>
CLAUSIUS_KERNEL void add_weak_divergence(const Cells cells, const ViscousFlux<dim> *__restrict flux,
                                         Conserved<dim> *__restrict residual) {
  const ReferenceCell &reference = cells.reference;
  constexpr int stride = power(n, axis);
  for (int line = 0; line < power(n, dim - 1); ++line) {
    const std::ptrdiff_t first = reference.face_nodes[2 * axis][line];
    const Pack weight = -reference.face_weights[line];
    CLAUSIUS_UNROLL
    for (int v = 0; v <= dim; ++v) {
      const Packs<n> through = line_of<n>([&](int i) {
        return flux_through<dim>(flux[first + i * stride],
                                 cells.template contravariant<axis>(first + i * stride))[v];
      });
      const Packs<n> terms = multiply<true>(reference.transposed_stiffness, through);
      CLAUSIUS_UNROLL
      for (int i = 0; i < n; ++i) {
        Pack &entry = residual[first + i * stride][1 + v];
        entry = fma(weight, terms[i], entry);
      }
    }
  }
}

template <typename Cells, int dim = Cells::dim>
void add_viscous_volume_terms(const Cells &cells, const ViscousFlux<dim> *flux,
                              Conserved<dim> *residual) {
  for_each_axis<dim>([&](auto axis) {
    with_line_length(cells.reference.n, [&](auto n) {
      add_weak_divergence<decltype(axis)::value, n.value>(cells, flux, residual);
    });
  });
}

} // namespace clausius
