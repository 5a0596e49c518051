#include "io/formats/xml.h"

#include <expat.h>

#include <exception>
#include <memory>

#include "io/formats/bytes.h"
#include "io/limits.h"
#include "io/text.h"

namespace standoff::io {
namespace {

std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

/// Teaches Expat an encoding that has one byte for each character.
int describe_encoding(void* /*data*/, const char* name, XML_Encoding* encoding) {
  for (int byte = 0; byte < 256; ++byte) {
    int& code = encoding->map[byte];
    code = byte;
    if (byte < 0x80) continue;
    try {
      const char packed = static_cast<char>(byte);
      const Bytes utf8 = read_all(*decode(open_memory({&packed, 1}), "", name));
      code = utf8.view.empty() ? -1 : utf8.view[0] & 0x7F >> utf8.view.size();
      for (const char c : slice(utf8.view, 1, 2)) code = code << 6 | (c & 0x3F);
    } catch (const std::exception&) {
      code = -1;
    }
  }
  return XML_STATUS_OK;
}

}  // namespace

struct XmlReader::Run {
  XmlReader& reader;
  const std::string& source;
  XML_Parser parser;
  std::size_t depth = 0;
  std::exception_ptr thrown{};

  /// An exception must not pass through Expat, which is C.
  template <class Step>
  static void guarded(void* data, const Step& step) {
    Run& run = *static_cast<Run*>(data);
    try {
      if (!run.thrown) step(run);
    } catch (...) {
      run.thrown = std::current_exception();
      XML_StopParser(run.parser, XML_FALSE);
    }
  }

  static void on_start(void* data, const char* name, const char** attributes) {
    guarded(data, [&](Run& run) {
      if (++run.depth > kMaxJsonDepth) {
        refuse("{}: XML nested more than {} deep, which is the limit. Export it again.", run.source,
               kMaxJsonDepth);
      }
      if (!run.reader.gathering) run.reader.text.clear();
      run.reader.attributes_ = attributes;
      run.reader.start(local_name(name));
    });
  }

  static void on_end(void* data, const char* name) {
    guarded(data, [&](Run& run) {
      --run.depth;
      run.reader.end(local_name(name));
    });
  }

  static void on_text(void* data, const char* piece, int size) {
    guarded(data, [&](Run& run) {
      if (run.reader.text.append(piece, size).size() > kMaxRowBytes) {
        refuse("{}: a text is longer than {} MiB, which is the limit. Simplify it.", run.source,
               kMaxRowBytes >> 20);
      }
    });
  }

  static void on_doctype(void* data, const char* /*name*/, const char* /*system*/,
                         const char* /*public_id*/, int has_declarations) {
    guarded(data, [&](Run& run) {
      if (has_declarations != 0) {
        refuse("{}: it declares XML entities, which are never expanded. Export it again.",
               run.source);
      }
    });
  }
};

void XmlReader::parse(Stream& stream, const std::string& source) {
  const std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser(XML_ParserCreate(nullptr),
                                                                       XML_ParserFree);
  if (!parser) throw std::bad_alloc();
  Run run{*this, source, parser.get()};
  XML_SetUserData(run.parser, &run);
  XML_SetElementHandler(run.parser, Run::on_start, Run::on_end);
  XML_SetCharacterDataHandler(run.parser, Run::on_text);
  XML_SetStartDoctypeDeclHandler(run.parser, Run::on_doctype);
  XML_SetUnknownEncodingHandler(run.parser, describe_encoding, nullptr);
  std::string piece;
  for (bool more = true, first = true; more; first = false) {
    piece.clear();
    more = stream.append_to(piece, 1 << 20);
    // Web pages often send a blank line before the declaration.
    if (first) piece.erase(0, piece.find_first_not_of(" \t\r\n"));
    if (XML_Parse(run.parser, piece.data(), static_cast<int>(piece.size()), more ? 0 : 1) ==
        XML_STATUS_OK)
      continue;
    if (run.thrown) std::rethrow_exception(run.thrown);
    if (XML_GetErrorCode(run.parser) == XML_ERROR_NO_MEMORY) throw std::bad_alloc();
    refuse("{}: its XML is damaged at line {} ({}). Export it again.", source,
           XML_GetCurrentLineNumber(run.parser), XML_ErrorString(XML_GetErrorCode(run.parser)));
  }
}

std::string_view XmlReader::attribute(std::string_view name) const {
  for (const char** pair = attributes_; *pair != nullptr; pair += 2) {
    if (local_name(pair[0]) == name) return pair[1];
  }
  return {};
}

}  // namespace standoff::io
