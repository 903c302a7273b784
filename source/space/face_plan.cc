// The operator visits the faces of its cell batches in a fixed order; a "turn" is a place in that
// order. This file decides beforehand where each lane of each face gets its flux:
//
// 1. link() notes the neighbour across each conforming face.
// 2. A batch's face computes its fluxes unless, in every conforming lane, an earlier turn has
//    computed that very flux from the other side. Then it only reads them from the shared buffer.
// 3. As registers are allocated, a slot of that buffer is taken at the turn that writes it and
//    given back at the last turn that reads it.
// 4. Mortars and boundary faces get batches of their own, and slots in the external buffer.
//
// A flux changes sign exactly when its sides are swapped, so no result depends on these choices.

#include <clausius/space/face_plan.h>
#include <clausius/space/mortar_geometry.h>

#include <map>
#include <tuple>

namespace clausius {
namespace {

class Planner {
public:
  Planner(const Space &space, const GhostExchange &ghosts, FacePlan &plan)
      : space_(space), ghosts_(ghosts), plan_(plan), n_faces_(2 * space.dim()),
        partners_(space.batches().size() * n_faces_) {
    plan.batch_faces.resize(partners_.size());
    // Both buffers begin with a face of zeros.
    plan.n_shared_nodes = plan.n_external_nodes = n_points(max_degree);
    link_to_self();
    for (const InteriorFace &face : space.topology().interior_faces)
      if (!needs_mortar(space, face)) {
        link(face.first, face.second, face.orientation);
        link(face.second, face.first, inverse(face.orientation));
      }
    share_fluxes();
    batch_mortars();
    batch_boundaries();
  }

private:
  static constexpr std::size_t never = -1;

  /// The other side of a conforming face; no batch has a ghost's.
  struct Partner {
    std::size_t batch_face = never;
    Trace flux; ///< all but its slot
  };

  int n_points(int degree) const { return power(degree + 1, space_.dim() - 1); }
  std::size_t batch_face(const Side &side) const {
    return space_.slot(side.cell).batch * n_faces_ + side.face;
  }

  Trace buffer_trace(std::uint32_t slot, int degree, int lane,
                     const Orientation &orientation) const {
    return {slot, face_node_row(space_.dim(), degree, lone_face, orientation),
            static_cast<std::uint8_t>(lane), false};
  }

  /// Gives every lane a valid neighbour, itself, so that kernels need no branch for the others.
  void link_to_self() {
    for (std::size_t b = 0; b < space_.batches().size(); ++b)
      for (int face = 0; face < n_faces_; ++face) {
        const std::uint32_t cell = space_.cells_by_lane()[space_.batches()[b].first_cell];
        Traces &neighbors = plan_.batch_faces[b * n_faces_ + face].neighbors;
        neighbors.fill(owned_trace(space_, {cell, face}));
        for (int lane = 0; lane < n_lanes; ++lane)
          neighbors[lane].lane = lane;
      }
  }

  void link(const Side &own, const Side &other, const Orientation &orientation) {
    if (own.cell >= space_.n_cells())
      return;
    const int lane = space_.slot(own.cell).lane;
    BatchFace &face = plan_.batch_faces[batch_face(own)];
    face.has_conforming = true;
    lane_of(face.is_conforming, lane) = 1;
    face.neighbors[lane] = ghosts_.trace(other, orientation);
    if (other.cell < space_.n_cells())
      partners_[batch_face(own)][lane] = {
          batch_face(other),
          buffer_trace(0, space_.cell(own.cell).degree, space_.slot(other.cell).lane, orientation)};
  }

  /// Decides who computes, and returns the turn of the last reader of each flux.
  std::vector<std::size_t> choose_computing_faces() {
    std::vector<std::size_t> last_reader(partners_.size(), never);
    for (std::size_t turn = 0; turn < partners_.size(); ++turn) {
      BatchFace &face = plan_.batch_faces[face_in_turn(turn)];
      const auto &partners = partners_[face_in_turn(turn)];
      bool computes = false;
      for (int lane = 0; lane < n_lanes; ++lane)
        if (lane_of(face.is_conforming, lane) != 0)
          computes |= partners[lane].batch_face == never ||
                      !plan_.batch_faces[partners[lane].batch_face].computes_flux;
      face.computes_flux = computes;
      for (const Partner &partner : partners)
        if (!computes && partner.batch_face != never)
          last_reader[partner.batch_face] = turn;
    }
    return last_reader;
  }

  /// A slot serves again once it has been read, which keeps the buffer in the cache.
  void share_fluxes() {
    std::vector<std::size_t> last_reader = choose_computing_faces();
    std::map<int, std::vector<std::uint32_t>> free_slots;
    for (std::size_t turn = 0; turn < partners_.size(); ++turn) {
      const std::size_t index = face_in_turn(turn);
      BatchFace &face = plan_.batch_faces[index];
      const int size = n_points(space_.batches()[index / n_faces_].degree);
      std::vector<std::uint32_t> &free = free_slots[size];
      if (last_reader[index] != never) {
        if (free.empty())
          free.push_back(std::exchange(plan_.n_shared_nodes, plan_.n_shared_nodes + size));
        face.shared_slot = free.back();
        free.pop_back();
      }
      for (int lane = 0; lane < n_lanes && !face.computes_flux; ++lane) {
        const Partner &partner = partners_[index][lane];
        if (partner.batch_face == never)
          continue;
        face.shared[lane] = partner.flux;
        face.shared[lane].first_node = plan_.batch_faces[partner.batch_face].shared_slot;
        if (last_reader[partner.batch_face] == turn) {
          free.push_back(face.shared[lane].first_node);
          last_reader[partner.batch_face] = never;
        }
      }
    }
  }

  std::uint32_t new_external_slot(int degree) {
    return std::exchange(plan_.n_external_nodes, plan_.n_external_nodes + n_points(degree));
  }

  /// A large face has a term from each of its small neighbours; each goes into another round.
  void add_external(const Side &side, const Trace &term) {
    if (side.cell >= space_.n_cells())
      return;
    const int lane = space_.slot(side.cell).lane;
    std::vector<Traces> &rounds = plan_.batch_faces[batch_face(side)].external;
    std::size_t round = 0;
    while (round < rounds.size() && rounds[round][lane].first_node != 0)
      ++round;
    rounds.resize(std::max(rounds.size(), round + 1));
    rounds[round][lane] = term;
  }

  /// Each face joins the open batch of its kind, and also fills the lanes after its own as padding.
  void batch_mortars() {
    std::map<std::tuple<int, int, bool>, std::size_t> open;
    for (const InteriorFace &face : mortar_faces_in_order(space_)) {
      const int first = space_.cell(face.first.cell).degree;
      const int second = space_.cell(face.second.cell).degree;
      const bool coupled = std::max(face.first.cell, face.second.cell) >= space_.n_cells();
      const auto [entry, is_new] = open.try_emplace({first, second, coupled}, plan_.mortars.size());
      if (is_new)
        plan_.mortars.push_back({{},
                                 {first, second},
                                 {},
                                 {new_external_slot(first), new_external_slot(second)},
                                 coupled});
      MortarBatch &batch = plan_.mortars[entry->second];
      const int lane = batch.faces.size();
      batch.faces.push_back(face);
      std::fill(batch.sides[0].begin() + lane, batch.sides[0].end(), ghosts_.trace(face.first));
      std::fill(batch.sides[1].begin() + lane, batch.sides[1].end(),
                ghosts_.trace(face.second, face.orientation));
      add_external(face.first, buffer_trace(batch.external_slots[0], first, lane, {}));
      add_external(face.second,
                   buffer_trace(batch.external_slots[1], second, lane, inverse(face.orientation)));
      if (lane + 1 == n_lanes)
        open.erase(entry);
    }
  }

  void batch_boundaries() {
    std::map<std::pair<int, int>, std::size_t> open;
    for (const BoundaryFace &face : space_.topology().boundary_faces) {
      const int degree = space_.cell(face.side.cell).degree;
      const auto [entry, is_new] =
          open.try_emplace({face.boundary, degree}, plan_.boundaries.size());
      if (is_new)
        plan_.boundaries.push_back({{}, face.boundary, degree, {}, new_external_slot(degree)});
      BoundaryBatch &batch = plan_.boundaries[entry->second];
      const int lane = batch.faces.size();
      batch.faces.push_back(face.side);
      std::fill(batch.inner.begin() + lane, batch.inner.end(), owned_trace(space_, face.side));
      add_external(face.side, buffer_trace(batch.external_slot, degree, lane, {}));
      if (lane + 1 == n_lanes)
        open.erase(entry);
    }
  }

  const Space &space_;
  const GhostExchange &ghosts_;
  FacePlan &plan_;
  int n_faces_;
  std::vector<std::array<Partner, n_lanes>> partners_;
};

} // namespace

bool needs_mortar(const Space &space, const InteriorFace &face) {
  return space.dim() > 1 && (face.hanging || space.cell(face.first.cell).degree !=
                                                 space.cell(face.second.cell).degree);
}

FacePlan::FacePlan(const Space &space, const GhostExchange &ghosts) {
  const Planner planner(space, ghosts, *this);
}

} // namespace clausius
