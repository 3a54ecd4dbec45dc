#include "command.hpp"

namespace ensmap::cli {

void Options::argument(std::string name, Option::Target target, std::string help) {
  add(std::move(name), target, std::move(help)).required = true;
}

Option &Options::add(std::string name, Option::Target target, std::string help, std::string value_name) {
  list.push_back({std::move(name), target, std::move(help), std::move(value_name)});
  return list.back();
}

std::vector<Subcommand> &subcommands() {
  static std::vector<Subcommand> registered;
  return registered;
}

}  // namespace ensmap::cli
