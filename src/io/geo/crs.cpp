#include "io/geo/crs.h"

#include "io/geo/proj_api.h"
#include "io/geo/stereographic.h"
#include "io/text.h"

namespace standoff::io {
namespace {

std::string code_of(const PJ* crs) {
  const char* authority = proj_get_id_auth_name(crs, 0);
  const char* code = proj_get_id_code(crs, 0);
  return authority != nullptr && code != nullptr ? fmt::format("{}:{}", authority, code) : "";
}

bool is_known(PJ_CONTEXT* context, const std::string& code) {
  const std::size_t colon = code.find(':');
  return colon != std::string::npos &&
         own(proj_create_from_database(context, code.substr(0, colon).c_str(), &code[colon + 1],
                                       PJ_CATEGORY_CRS, 0, nullptr)) != nullptr;
}

/// Without heights and datum shifts.
ProjObject horizontal_part(PJ_CONTEXT* context, ProjObject crs) {
  while (crs) {
    const PJ_TYPE type = proj_get_type(crs.get());
    if (type != PJ_TYPE_COMPOUND_CRS && type != PJ_TYPE_BOUND_CRS) break;
    crs = own(type == PJ_TYPE_BOUND_CRS ? proj_get_source_crs(context, crs.get())
                                        : proj_crs_get_sub_crs(context, crs.get(), 0));
  }
  return crs;
}

}  // namespace

ProjContext quiet_context() {
  ProjContext context(proj_context_create(), proj_context_destroy);
  if (!context) throw std::bad_alloc();
  proj_log_func(context.get(), nullptr, [](void*, int, const char*) {});
  proj_context_set_enable_network(context.get(), 0);
  return context;
}

ProjObject open_crs(PJ_CONTEXT* context, const std::string& crs) {
  std::string text(trim(crs));
  if (text.find_first_not_of("0123456789") == std::string::npos) text = "EPSG:" + text;
  if (text.starts_with('+') && text.find("type=crs") == std::string::npos) text += " +type=crs";
  // PROJ would take any other text for part of some system's name.
  const bool definite = text.find_first_of(":=[") != std::string::npos;
  if (listed(lower(text), "wgs84 lonlat")) return own(proj_create(context, kLonLat));
  ProjObject object = own(definite ? proj_create(context, text.c_str()) : nullptr);
  if (!object || proj_is_crs(object.get()) == 0) {
    refuse(
        "the coordinate system {} is unknown. Give a code such as EPSG:3035, a PROJ string or WKT.",
        io::quoted(crs));
  }
  return object;
}

CrsInfo describe_crs(const std::string& crs) {
  if (crs == kLonLat) return {crs, "WGS 84", true};
  if (Stereographic::parse(crs)) return {crs, "a local plane", false, true, 1};
  const ProjContext context = quiet_context();
  const ProjObject whole = open_crs(context.get(), crs);
  CrsInfo info;
  info.id = code_of(whole.get());
  if (info.id.empty() || !is_known(context.get(), info.id)) info.id = crs;
  if (info.id == "OGC:CRS84" || info.id == "EPSG:4979") info.id = kLonLat;
  const ProjObject flat =
      horizontal_part(context.get(), own(proj_clone(context.get(), whole.get())));
  const PJ_TYPE type = flat ? proj_get_type(flat.get()) : PJ_TYPE_UNKNOWN;
  info.degrees = type == PJ_TYPE_GEOGRAPHIC_2D_CRS || type == PJ_TYPE_GEOGRAPHIC_3D_CRS;
  info.on_earth = type != PJ_TYPE_ENGINEERING_CRS;
  if (!info.degrees && info.on_earth && type != PJ_TYPE_PROJECTED_CRS) {
    refuse("the coordinate system {} is neither geographic nor projected. Name one with --crs.",
           io::quoted(crs));
  }
  const char* name = proj_get_name(flat.get());
  info.name = io::quoted(name != nullptr && std::string_view(name) != "unknown" ? name : crs);
  if (!info.degrees) {
    const ProjObject axes = own(proj_crs_get_coordinate_system(context.get(), flat.get()));
    double metres = 0;
    proj_cs_get_axis_info(context.get(), axes.get(), 0, nullptr, nullptr, nullptr, &metres, nullptr,
                          nullptr, nullptr);
    if (metres > 0) info.metres_per_unit = metres;
  }
  return info;
}

bool is_known_crs(const std::string& code) {
  return code == kLonLat || is_known(quiet_context().get(), code);
}

std::string namesake_code(const std::string& crs) {
  const ProjContext context = quiet_context();
  const ProjObject named = open_crs(context.get(), crs);
  const char* name = proj_get_name(named.get());
  if (name == nullptr) return "";
  const PJ_TYPE type = PJ_TYPE_PROJECTED_CRS;
  const std::unique_ptr<PJ_OBJ_LIST, decltype(&proj_list_destroy)> found(
      proj_create_from_name(context.get(), nullptr, name, &type, 1, 0, 1, nullptr),
      proj_list_destroy);
  if (!found || proj_list_get_count(found.get()) == 0) return "";
  return code_of(own(proj_list_get(context.get(), found.get(), 0)).get());
}

}  // namespace standoff::io
