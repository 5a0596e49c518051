#include "questions/chain/chain.h"

namespace standoff::questions {
namespace {

using io::Json;
using io::Saved;

/// One row's own columns, as an object of texts.
Json row_json(const io::Columns& columns, std::size_t row) {
  Json json = Json::object();
  io::add_own_columns(json, columns, row);
  return json;
}

/// The outlet's index and position, one fact about it, and its own columns.
Json outlet_json(const ChainData& chain, std::size_t index, const io::Plane& plane,
                 Json::Member fact) {
  Json json = io::position_json(chain.outlets[index], plane);
  json["index"] = index;
  json[fact.key] = std::move(fact.value);
  if (!chain.outlet_columns.names.empty()) json["columns"] = row_json(chain.outlet_columns, index);
  return json;
}

Json chain_site_json(const ChainSite& site, const ChainData& chain, const io::Plane& plane) {
  Json json = io::site_json(site, plane);
  json["rounded"] = site.rounded();
  if (site.listed) {
    json["index"] = *site.listed;
    if (!chain.site_columns.names.empty()) {
      json["columns"] = row_json(chain.site_columns, *site.listed);
    }
  }
  json["nearest_outlet"] =
      outlet_json(chain, site.nearest_outlet, plane, {"distance", site.nearest_distance});
  if (chain.max_travel) json["from_unserved"] = site.from_unserved;
  Json& losses = json["losses"] = Json::array();
  for (const auto& [outlet, weight] : site.losses) {
    losses.push_back(outlet_json(chain, outlet, plane, {"weight", weight}));
  }
  return json;
}

ChainSite saved_chain_site(const Saved& saved) {
  ChainSite site;
  static_cast<Site&>(site) = io::saved_site(saved);
  if (saved.has("index")) site.listed = saved["index"].count();
  if (saved.has("from_unserved")) site.from_unserved = saved["from_unserved"].weight();
  site.nearest_outlet = saved["nearest_outlet"]["index"].count();
  site.nearest_distance = saved["nearest_outlet"]["distance"].number();
  for (const Saved& loss : saved["losses"].items()) {
    site.losses.push_back({loss["index"].count(), loss["weight"].weight()});
  }
  return site;
}

}  // namespace

Chain ChainData::view() const {
  Chain chain = {.outlets = outlets, .max_travel = max_travel};
  if (within) chain.within = *within;
  if (among) chain.among = *among;
  return chain;
}

Json chain_json(const ChainResult& result, const ChainData& chain, const io::Dataset& market,
                bool lists_sites) {
  Json json = io::market_json(result, market);
  json["outlets"] = chain.outlets.size();
  json["min_distance"] = result.min_distance;
  json["method"] = result.method;
  json["follower"] =
      result.sites.empty() ? Json() : chain_site_json(result.sites[0], chain, market.plane);
  if (lists_sites) {
    json["apart"] = result.apart;
    Json& sites = json["sites"] = Json::array();
    for (const ChainSite& site : result.sites) {
      sites.push_back(chain_site_json(site, chain, market.plane));
    }
  }
  Json& question = json["chain"] = Json::object({{"outlets", io::points_json(chain.outlets)}});
  if (chain.among) question["among"] = io::points_json(*chain.among);
  if (chain.within) question["within"] = io::polygons_json(*chain.within);
  if (chain.max_travel) question["max_travel"] = *chain.max_travel;
  return json;
}

ChainData saved_chain(const Saved& document) {
  const Saved question = document["chain"];
  ChainData chain;
  chain.outlets = saved_points(question["outlets"]);
  if (document["outlets"].count() != chain.outlets.size()) {
    document["outlets"].refuse_value("the length of chain.outlets");
  }
  if (question.has("max_travel")) chain.max_travel = question["max_travel"].number();
  if (question.has("among")) chain.among = saved_points(question["among"]);
  if (question.has("within")) chain.within = io::saved_polygons(question["within"]);
  return chain;
}

std::vector<Saved> saved_chain_sites(const Saved& document) {
  if (document.has("sites")) return document["sites"].items();
  if (document.has("follower")) return {document["follower"]};
  return {};
}

ChainResult saved_chain_result(const Saved& document) {
  ChainResult result;
  static_cast<Totals&>(result) = io::saved_totals(document);
  result.min_distance = document["min_distance"].number();
  if (document.has("apart")) result.apart = document["apart"].number();
  for (const Saved& site : saved_chain_sites(document)) {
    result.sites.push_back(saved_chain_site(site));
  }
  return result;
}

}  // namespace standoff::questions
