#include "travel/roads/graph.h"

// Older Boost.Graph includes headers that Boost itself has deprecated.
#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/graph/breadth_first_search.hpp>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/detail/d_ary_heap.hpp>
#include <boost/graph/filtered_graph.hpp>
#include <boost/graph/strong_components.hpp>

namespace standoff::roads {
namespace {

struct Arc {
  WholeCost cost;
};

using Rows = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, Arc,
                                                boost::no_property, std::uint32_t, std::uint32_t>;
using Heap = boost::d_ary_heap_indirect<std::uint32_t, 4, std::size_t*, Label*, std::less<>>;

Rows make_rows(const Network& network, Heading heading) {
  std::vector<std::pair<std::uint32_t, std::uint32_t>> ends;
  std::vector<Arc> arcs;
  for (const Edge& edge : network.edges()) {
    if (!edge.one_way || heading == Heading::kOutward) ends.emplace_back(edge.from, edge.to);
    if (!edge.one_way || heading == Heading::kInward) ends.emplace_back(edge.to, edge.from);
    arcs.resize(ends.size(), {network.cost(edge)});
  }
  return {boost::edges_are_unsorted_multi_pass, ends.begin(), ends.end(), arcs.begin(),
          static_cast<std::uint32_t>(network.junctions())};
}

/// One run's view of the arcs. As a filter it hides those that lead past the limit, and as a
/// visitor it relaxes the others. Boost's own Dijkstra would clear an array of all junctions for
/// each run.
struct Relaxation : boost::default_bfs_visitor {
  const Rows* rows = nullptr;
  Label* labels = nullptr;
  Heap* heap = nullptr;
  std::vector<std::uint32_t>* reached = nullptr;
  WholeCost limit = 0;
  std::span<const Label> ahead;

  [[nodiscard]] bool is_within(std::uint32_t junction, WholeCost cost) const {
    return cost + (ahead.empty() ? 0 : ahead[junction].cost) <= limit;
  }
  [[nodiscard]] Label by(Rows::edge_descriptor arc) const {
    const Label& start = labels[source(arc, *rows)];
    return {start.cost + (*rows)[arc].cost, start.place};
  }
  bool operator()(Rows::edge_descriptor arc) const {
    return is_within(target(arc, *rows), by(arc).cost);
  }

  void discover_vertex(std::uint32_t junction, const auto&) const { reached->push_back(junction); }
  void tree_edge(Rows::edge_descriptor arc, const auto&) const {
    labels[target(arc, *rows)] = by(arc);
  }
  void gray_target(Rows::edge_descriptor arc, const auto&) const {
    const std::uint32_t end = target(arc, *rows);
    if (by(arc) >= labels[end]) return;
    labels[end] = by(arc);
    heap->update(end);
  }
};

}  // namespace

struct Graph::Arcs {
  Rows rows;
};

Graph::Graph(const Network& network)
    : outward_(new Arcs{make_rows(network, Heading::kOutward)}),
      inward_(new Arcs{make_rows(network, Heading::kInward)}) {}

Graph::~Graph() = default;

std::vector<std::uint32_t> Graph::pieces() const {
  std::vector<std::uint32_t> piece(num_vertices(outward_->rows));
  const boost::typed_identity_property_map<std::uint32_t> index;
  boost::strong_components(outward_->rows, boost::make_iterator_property_map(piece.begin(), index));
  return piece;
}

struct Search::State {
  std::vector<boost::default_color_type> colours;
  std::vector<std::size_t> heap_positions;
};

Search::Search(const Graph& graph, Heading heading)
    : arcs_(heading == Heading::kOutward ? *graph.outward_ : *graph.inward_),
      labels_(num_vertices(arcs_.rows)),
      state_(new State{std::vector(labels_.size(), boost::white_color),
                       std::vector<std::size_t>(labels_.size())}) {}

Search::~Search() = default;

void Search::run(std::span<const Start> starts, WholeCost limit, std::span<const Label> ahead) {
  for (const std::uint32_t junction : reached_) {
    labels_[junction] = {};
    state_->colours[junction] = boost::white_color;
  }
  reached_.clear();
  Heap heap(labels_.data(), state_->heap_positions.data());
  const Relaxation relaxation = {{}, &arcs_.rows, labels_.data(), &heap, &reached_, limit, ahead};
  std::vector<std::uint32_t> sources;
  for (const auto& [junction, label] : starts) {
    if (label.cost >= kUnreachable || !relaxation.is_within(junction, label.cost)) continue;
    if (labels_[junction].cost == kUnreachable) sources.push_back(junction);
    labels_[junction] = std::min(labels_[junction], label);
  }
  boost::breadth_first_visit(boost::make_filtered_graph(arcs_.rows, relaxation), sources.begin(),
                             sources.end(), heap, relaxation, state_->colours.data());
}

}  // namespace standoff::roads
