// The file is read twice: first the streets, then only their nodes. So memory follows the streets
// rather than the file, and the objects may come in any order.

#include "io/roads/osm.h"

#include <algorithm>
#include <filesystem>
#include <osmium/io/gzip_compression.hpp>
#include <osmium/io/pbf_input.hpp>
#include <osmium/io/xml_input.hpp>

#include "io/table/text_stream.h"
#include "market/work.h"

namespace standoff::io {
namespace {

using Id = osmium::object_id_type;

/// libosmium's name for the file's format, or an empty text.
std::string format_of(std::string_view path) {
  const std::string name = lower(path);
  if (name.ends_with(".pbf")) return "pbf";
  if (name.ends_with(".osm") || name.ends_with(".osm.xml")) return "osm";
  return name.ends_with(".osm.gz") ? "osm.gz" : "";
}

Tags tags_of(const osmium::OSMObject& object) {
  return [&object](const char* key) { return std::string_view(object.get_value_by_key(key, "")); };
}

/// libosmium would unpack without limit, so our own reader goes through the file first.
void require_sound_gzip(const std::string& path, const Options& run) {
  constexpr std::size_t kPiece = 1 << 20;
  const Work work(run);
  const std::unique_ptr<Stream> text = decode(open_file(path), path, "");
  for (std::string piece; text->append_to(piece, kPiece); piece.clear()) work.check();
}

class OsmReader {
 public:
  OsmReader(const std::string& path, Mode mode, const ReadOptions& options)
      : path_(path), mode_(mode), notify_(options.notify), work_(options.run) {}

  StreetMap read() {
    read_ways();
    read_nodes();
    return streets();
  }

 private:
  struct Way {
    Passage passage;
    /// Where its nodes end in `references_`.
    std::size_t end;
  };
  struct Node {
    osmium::Location location{};
    bool barrier = false;
    /// Its place in the map, once a street has used it.
    std::optional<std::uint32_t> index{};
  };

  template <class Object, class Visit>
  void for_each(osmium::osm_entity_bits::type kind, const Visit& visit) {
    // libosmium takes some names for web addresses, but never an absolute path.
    const osmium::io::File file(std::filesystem::absolute(path_).string(), format_of(path_));
    // Its shared pool would ignore --threads, and would not survive a fork.
    osmium::thread::Pool pool(static_cast<int>(work_.threads()));
    osmium::io::Reader reader(file, kind, osmium::io::read_meta::no, pool);
    if (reader.header().has_multiple_object_versions()) {
      refuse("{}: it holds the map's history or changes. Give an extract of one moment.", path_);
    }
    while (osmium::memory::Buffer buffer = reader.read()) {
      work_.report("reading the streets");
      for (const Object& object : buffer.select<Object>()) {
        if (object.visible()) visit(object);
      }
    }
    reader.close();
  }

  void read_ways() {
    for_each<osmium::Way>(osmium::osm_entity_bits::way, [&](const osmium::Way& way) {
      const Passage passage = street_passage(tags_of(way), mode_);
      if (passage.flow == Flow::kClosed || way.nodes().size() < 2) return;
      references_.insert(references_.end(), way.nodes().begin(), way.nodes().end());
      ways_.push_back({passage, references_.size()});
    });
    if (ways_.empty()) {
      refuse(
          "{}: it has no street that can be {}. Check --mode, and that the extract is complete "
          "and keeps the ways that are tagged highway.",
          path_, travelled(mode_));
    }
    for (const osmium::NodeRef& reference : references_) ids_.push_back(reference.ref());
    std::ranges::sort(ids_);
    ids_.erase(std::unique(ids_.begin(), ids_.end()), ids_.end());
    nodes_.resize(ids_.size());
  }

  Node* find(Id id) {
    // Files are usually sorted, and a way's nodes were often drawn one after another.
    if (next_ == ids_.size() || ids_[next_] < id || (next_ > 0 && ids_[next_ - 1] >= id)) {
      next_ = std::ranges::lower_bound(ids_, id) - ids_.begin();
    }
    return next_ < ids_.size() && ids_[next_] == id ? &nodes_[next_++] : nullptr;
  }

  void read_nodes() {
    for_each<osmium::Node>(osmium::osm_entity_bits::node, [&](const osmium::Node& node) {
      if (Node* used = find(node.id())) *used = {node.location(), is_barrier(tags_of(node), mode_)};
    });
  }

  /// Adds the stretches of one way between its barriers and missing nodes. False if any is missing.
  bool add_way(std::span<const osmium::NodeRef> references, Passage passage, StreetMap& map) {
    std::vector<std::uint32_t> stretch;
    const auto finish = [&] {
      if (passage.flow == Flow::kBackward) std::ranges::reverse(stretch);
      if (stretch.size() > 1) {
        map.streets.push_back({stretch, passage.speed, passage.flow != Flow::kBoth});
      }
      stretch.clear();
    };
    bool whole = true;
    for (const osmium::NodeRef& reference : references) {
      Node& node = *find(reference.ref());
      // Some files put the positions in the ways instead.
      const osmium::Location at = node.location.valid() ? node.location : reference.location();
      const auto add_node = [&] {
        map.nodes.push_back({at.lon(), at.lat()});
        return static_cast<std::uint32_t>(map.nodes.size() - 1);
      };
      if (!at.valid()) {
        whole = false;
        finish();
      } else if (node.barrier) {  // Each side ends at a node of its own.
        if (!stretch.empty()) stretch.push_back(add_node());
        finish();
        stretch.push_back(add_node());
      } else {
        if (!node.index) node.index = add_node();
        stretch.push_back(*node.index);
      }
    }
    finish();
    return whole;
  }

  StreetMap streets() {
    StreetMap map;
    std::int64_t broken = 0;
    std::size_t start = 0;
    for (const Way& way : ways_) {
      broken += !add_way(std::span(references_).subspan(start, way.end - start), way.passage, map);
      start = way.end;
    }
    if (map.streets.empty()) {
      refuse("{}: it lacks the nodes of its streets. Export it again with ways and their nodes.",
             path_);
    }
    if (broken > 0) {
      notify_(Severity::kWarning,
              fmt::format("{}: it lacks nodes of {}, so those are cut where a node is missing. "
                          "That is usual at the edge of an extract; if not, export it again.",
                          path_, counted(broken, "street")));
    }
    return map;
  }

  const std::string& path_;
  Mode mode_;
  const Notify& notify_;
  Work work_;
  std::vector<Way> ways_;
  std::vector<osmium::NodeRef> references_;
  /// Sorted, with an entry of `nodes_` for each.
  std::vector<Id> ids_;
  std::vector<Node> nodes_;
  std::size_t next_ = 0;
};

}  // namespace

bool is_osm_file(std::string_view path) {
  return !format_of(path).empty() || lower(path).ends_with(".osm.bz2");
}

StreetMap read_osm(const std::string& path, Mode mode, const ReadOptions& options) {
  if (format_of(path).empty()) refuse("{}: bzip2 is not read. Unpack the file first.", path);
  if (std::string start; !open_file(path)->append_to(start, 1)) {
    refuse("{}: it is empty. Download or export it again.", path);
  }
  if (format_of(path) == "osm.gz") require_sound_gzip(path, options.run);
  try {
    return OsmReader(path, mode, options).read();
  } catch (const InputError&) {
    throw;
  } catch (const Cancelled&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {  // libosmium and protozero throw many kinds.
    refuse("{}: it is cut short, damaged or not OpenStreetMap ({}). Download or export it again.",
           path, io::quoted(error.what()));
  }
}

}  // namespace standoff::io
