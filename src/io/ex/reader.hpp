#pragma once
#include "io/ex/document.hpp"

namespace ensmap::ex {

/// Adds decoded text to a document, which is unusable if that fails. `name` is for messages, and if it ends
/// in ".exdata" makes the nodes data points.
void parse(Document &document, std::string_view text, const std::string &name);

/// The document of a file whose decoded text is at hand, with the other file of its .exnode/.exelem pair.
[[nodiscard]] Document read_document(std::string_view text, const std::string &path);

}  // namespace ensmap::ex
