#include "field_input.hpp"

#include "table_input.hpp"

namespace ensmap::cli {

void FieldInput::describe(Options &options) {
  options.argument("SOURCE", &input_.path,
                   "A saved field or map (.ensmap), a model file, an EX file or a mesh file");
  options.add("--values", &ensemble_, "The ensemble parameters U, separated by commas", "LIST");
  options.add("--ensemble", &ensemble_path_, "A table of U, such as ensemble.mtx: a row for each parameter",
              "FILE");
  options.add("--field", &name_,
              "The field of an EX file (default: coordinates); else the name to give the values", "NAME");
  input_.describe_mesh_options(options);
}

void FieldInput::read(Session &session) {
  if (!ensemble_.empty() && !ensemble_path_.empty())
    throw UsageError("Give --values or --ensemble, but not both.");
  const ensmap_format format = file_format(session, input_.path);
  if (format == ENSMAP_FORMAT_SAVED) {
    read_saved(session);
  } else if (format == ENSMAP_FORMAT_EX && !input_.has_mesh_options()) {
    read_ex(session);
  } else {
    model_ = input_.read(session);
  }
  if (field_ != nullptr) check(ensmap_field_get_map(field_, map_.out()));
  if (gives_values()) take_ensemble(session);
  if (name_.empty()) name_ = "u";
}

void FieldInput::read_saved(Session &session) {
  if (input_.has_mesh_options()) {
    throw UsageError("\"" + input_.path + "\" is a saved file, to which the options of a mesh do not apply.");
  }
  const ensmap_status status = ensmap_field_load(session.context(), input_.path.c_str(), field_.out());
  check(status == ENSMAP_ERROR_STATE ? ensmap_map_load(session.context(), input_.path.c_str(), map_.out())
                                     : status);
}

void FieldInput::read_ex(Session &session) {
  Handle<ensmap_ex> document(ensmap_ex_destroy);
  check(ensmap_ex_read(session.context(), input_.path.c_str(), document.out()));
  if (name_.empty()) name_ = "coordinates";
  check(ensmap_ex_get_field(document, name_.c_str(), nullptr, field_.out()));
}

void FieldInput::take_ensemble(Session &session) {
  TableValues given = {static_cast<int64_t>(ensemble_.size()), 1, ensemble_};
  if (!ensemble_path_.empty()) {
    Handle<ensmap_table> table(ensmap_table_destroy);
    check(ensmap_table_read(session.context(), ensemble_path_.c_str(), nullptr, nullptr, table.out()));
    given = table_values(table, "");
  }
  int64_t parameters = 0;
  check(ensmap_map_get_sizes(map(), nullptr, &parameters, nullptr));
  if (given.rows == 1 && given.columns == parameters) std::swap(given.rows, given.columns);
  if (given.rows != parameters) {
    throw Failure((ensemble_path_.empty() ? "--values" : ensemble_path_) + " has " +
                  std::to_string(given.rows) + (ensemble_path_.empty() ? " numbers" : " rows") +
                  ", but the map has " + std::to_string(parameters) + " ensemble parameters.");
  }
  check(ensmap_field_create(map_, given.columns, given.rows * given.columns, given.values.data(),
                            field_.out()));
}

const ensmap_field *FieldInput::field() const {
  if (has_field()) return field_;
  throw UsageError("\"" + input_.path +
                   "\" holds no values. Give the ensemble parameters with --values or --ensemble.");
}

const ensmap_map *FieldInput::map() {
  if (map_ == nullptr) check(ensmap_map_create(model_.space, model_.constraints, map_.out()));
  return map_;
}

const ensmap_space *FieldInput::space() {
  if (model_.space == nullptr) check(ensmap_map_get_space(map_, model_.space.out()));
  return model_.space;
}

}  // namespace ensmap::cli
