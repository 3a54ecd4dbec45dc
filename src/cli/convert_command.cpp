#include "basis_input.hpp"
#include "field_input.hpp"

namespace ensmap::cli {
namespace {

/// Writes bases.xml, which says what the rows of a converted map mean.
void write_bases(Session &session, const ensmap_map *map) {
  Handle<ensmap_space> space(ensmap_space_destroy);
  check(ensmap_map_get_space(map, space.out()));
  check(ensmap_space_write_fieldml(space, session.out_file("bases.xml").c_str()));
}

void write_converted_field(Session &session, const ensmap_field *field, const ensmap_map *map) {
  int64_t rows = 0;
  int64_t columns = 0;
  check(ensmap_map_get_sizes(map, &rows, nullptr, nullptr));
  check(ensmap_field_get_sizes(field, nullptr, nullptr, nullptr, &columns, nullptr));
  std::vector<double> element(rows * columns);
  check(ensmap_field_get_element_parameters(field, std::ssize(element), element.data()));
  check(ensmap_array_write(session.context(), session.out_file("element.mtx").c_str(), columns,
                           std::ssize(element), element.data()));
  check(ensmap_field_save(field, session.out_file("field.ensmap").c_str()));
}

class ConvertCommand : public Command {
 public:
  void describe(Options &options) override {
    input_.describe(options);
    options.add("--to", &to_, "The new basis; a family's name alone keeps each element's degree", "NAME")
        .required = true;
    describe_inner_product(options, &product_);
    options.add("--save", &save_, "Write a map as map.ensmap, in place of the .mtx files");
  }

  void run(Session &session) override {
    if (save_ && !session.has_out()) throw UsageError("--save needs --out DIR.");
    input_.read(session);
    Handle<ensmap_map> map(ensmap_map_destroy);
    Handle<ensmap_field> field(ensmap_field_destroy);
    double error = 0;
    if (input_.has_field()) {
      check(ensmap_field_convert(input_.field(), to_.c_str(), inner_product(product_), field.out(), &error));
      check(ensmap_field_get_map(field, map.out()));
    } else {
      check(ensmap_map_convert(input_.map(), to_.c_str(), inner_product(product_), map.out(), &error));
    }
    report_exactness(session.report(), error);
    report_map(session, map, !save_ && !input_.has_field());
    if (!session.has_out()) return;
    write_bases(session, map);
    if (input_.has_field()) {
      write_converted_field(session, field, map);
    } else if (save_) {
      check(ensmap_map_save(map, session.out_file("map.ensmap").c_str()));
    } else {
      const std::string matrix = session.out_file("map.mtx");
      check(ensmap_map_write_matrix(map, matrix.c_str(), session.out_file("offset.mtx").c_str()));
    }
  }

 private:
  FieldInput input_;
  std::string to_;
  std::string product_;
  bool save_ = false;
};

const Registration<ConvertCommand> convert_command("convert", "Change the element bases of a map or a field");

}  // namespace
}  // namespace ensmap::cli
