#include "io/table/archive.h"

#include <algorithm>
#include <filesystem>

#include "io/limits.h"

namespace standoff::io {
namespace {

/// The formats in which --layer may name a layer or a sheet.
constexpr std::string_view kLayered = ".geojson .json .gpkg .shp .fgb .xlsx .xlsm .ods";

/// How surely a member holds the data. 0 if it cannot.
int rank(const std::string& member) {
  const std::string ending = extension(member);
  if (member.starts_with("__MACOSX")) return 0;
  if (listed(ending, ".txt .json")) return 1;
  if (listed(ending, ".csv .tsv")) return 2;
  return listed(ending, kLayered) || listed(ending, ".tif .tiff .asc") ? 3 : 0;
}

bool is_named(const std::string& member, const std::string& name) {
  const std::filesystem::path path = lower(member);
  return lower(name) == path || lower(name) == path.filename() || lower(name) == path.stem();
}

}  // namespace

void require_unpackable(const std::string& path, std::uint64_t packed, std::uint64_t unpacked) {
  if (unpacks_too_far(packed, unpacked)) {
    refuse("{}: unpacks to over {} times its size, which is the limit. Unpack it first.", path,
           kMaxUnpackRatio);
  }
}

std::string choose_member(std::vector<std::string> members, const std::string& path,
                          ReadOptions& options) {
  std::erase_if(members, [](const std::string& member) { return rank(member) == 0; });
  if (members.empty()) {
    refuse("{}: the archive is damaged, or holds no Shapefile or other known format.", path);
  }
  const bool exact = std::ranges::count(members, options.layer) > 0;
  const auto named = [&](const std::string& member) {
    return exact ? member == options.layer : is_named(member, options.layer);
  };
  if (std::ranges::any_of(members, named)) {
    std::erase_if(members, std::not_fn(named));
    options.layer.clear();
  }
  std::ranges::stable_sort(members, std::greater(), rank);
  const bool tied = members.size() > 1 && rank(members[1]) == rank(members[0]);
  if (!options.layer.empty() && (tied || !listed(extension(members[0]), kLayered))) {
    refuse("{}: --layer {} is none of its files: {}.", path, io::quoted(options.layer),
           quoted_list(members));
  }
  const std::string_view remedy = options.role == Role::kCustomers
                                      ? "Choose with --layer."
                                      : "Unpack the one you mean, and give that.";
  if (tied) refuse("{}: the archive holds {}. {}", path, quoted_list(members), remedy);
  if (members.size() > 1) {
    options.notify(Severity::kNote,
                   fmt::format("{}: reading {}, and not {}. {}", path, io::quoted(members[0]),
                               quoted_list({members.begin() + 1, members.end()}), remedy));
  }
  return members[0];
}

}  // namespace standoff::io
