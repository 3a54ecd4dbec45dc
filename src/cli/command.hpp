// A subcommand is one file that defines a Command and registers it; map_command.cpp is an example.
#pragma once
#include <memory>
#include <optional>
#include <variant>

#include "session.hpp"

namespace ensmap::cli {

/// One positional argument ("MODEL"), option ("--gauss") or flag (an option whose target is a bool).
struct Option {
  using Target = std::variant<bool *, int64_t *, double *, std::string *, std::optional<int64_t> *,
                              std::optional<double> *, std::vector<int64_t> *, std::vector<double> *,
                              std::vector<std::string> *>;
  std::string name;
  Target target;  ///< Keeps its value if the option is not given. Numbers in a list are separated by commas.
  std::string help;
  std::string value_name = {};            ///< Shown in the help, such as "N".
  std::vector<std::string> choices = {};  ///< If there are any, the only values allowed.
  bool required = false;
};

/// What a command takes besides --json, --out, --threads and --plugin, which all have.
struct Options {
  std::vector<Option> list;

  /// A required positional argument.
  void argument(std::string name, Option::Target target, std::string help);
  /// An option, a flag, or a positional argument that may be left out. The result lasts until the next call.
  Option &add(std::string name, Option::Target target, std::string help, std::string value_name = {});
};

class Command {
 public:
  virtual ~Command() = default;
  /// Binds the options to members.
  virtual void describe(Options &options) = 0;
  /// Does the work, or throws Failure or UsageError.
  virtual void run(Session &session) = 0;
};

struct Subcommand {
  const char *name;
  const char *summary;
  std::unique_ptr<Command> (*make)();
};

[[nodiscard]] std::vector<Subcommand> &subcommands();

/// `const Registration<MapCommand> map_command("map", "Generate ...");` at namespace scope adds a subcommand.
template <class Kind>
struct Registration {
  Registration(const char *name, const char *summary) {
    subcommands().push_back(
        {name, summary, []() -> std::unique_ptr<Command> { return std::make_unique<Kind>(); }});
  }
};

}  // namespace ensmap::cli
