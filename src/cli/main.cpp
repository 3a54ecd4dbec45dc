// Turns the subcommands' descriptions into a CLI11 parser, runs the one that is named, and sets the exit
// status.
#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <list>

#include <CLI/CLI.hpp>

#include "command.hpp"

namespace ensmap::cli {
namespace {

enum ExitStatus { done = 0, failed = 1, wrong_usage = 2 };

template <class Number>
void convert(const std::string &name, const std::string &text, Number &value) {
  // CLI11 would read a whole number with a leading zero as octal.
  const char *first = text.data() + (text.starts_with('+') ? 1 : 0);
  const auto [end, error] = std::from_chars(first, text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) {
    const std::string kind = std::is_integral_v<Number> ? "a whole number" : "a number";
    throw CLI::ValidationError(name, "expected " + kind + ", but found \"" + text + "\".");
  }
}
void convert(const std::string & /*name*/, const std::string &text, std::string &value) { value = text; }

template <class Value>
CLI::Option *bind(CLI::App &app, const Option &option, Value *target) {
  const auto store = [=, name = option.name](const CLI::results_t &texts) {
    if constexpr (requires { target->has_value(); }) {
      convert(name, texts.back(), target->emplace());
    } else {
      convert(name, texts.back(), *target);
    }
    return true;
  };
  return app.add_option(option.name, CLI::callback_t(store), option.help);
}

template <class Item>
CLI::Option *bind(CLI::App &app, const Option &option, std::vector<Item> *target) {
  const auto store = [=, name = option.name](const CLI::results_t &texts) {
    target->clear();
    for (const std::string &text : texts) convert(name, text, target->emplace_back());
    return true;
  };
  CLI::Option *added = app.add_option(option.name, CLI::callback_t(store), option.help);
  added->expected(1, -1)->allow_extra_args(!option.name.starts_with('-'))->take_all();
  return std::is_arithmetic_v<Item> ? added->delimiter(',') : added;
}

CLI::Option *bind(CLI::App &app, const Option &option, bool *target) {
  return app.add_flag_callback(
      option.name, [target] { *target = true; }, option.help);
}

void add_options(CLI::App &app, const Options &options) {
  for (const Option &option : options.list) {
    CLI::Option *added = std::visit([&](auto *target) { return bind(app, option, target); }, option.target);
    added->required(option.required)->type_name(option.value_name);
    if (!option.choices.empty()) added->transform(CLI::IsMember(option.choices, CLI::ignore_case));
  }
}

void describe_common(Options &options, CommonOptions &common) {
  options.add("--out", &common.out, "Write the results to this folder, which is made if need be", "DIR");
  options.add("--json", &common.json, "Print the report as JSON in place of the summary");
  options.add("--threads", &common.threads, "Use at most so many threads (default: all cores)", "N");
  options.add("--plugin", &common.plugins, "Load basis families from this file or folder; may be repeated",
              "PATH");
}

std::string version() {
  int64_t major = 0;
  int64_t minor = 0;
  int64_t patch = 0;
  ensmap_version(&major, &minor, &patch);
  return "ensmap " + std::to_string(major) + "." + std::to_string(minor) + "." + std::to_string(patch);
}

ExitStatus run(Command &command, const CommonOptions &common) {
  Session session(common);
  try {
    if (common.threads < 0 || common.threads > 1024) throw UsageError("--threads must be from 1 to 1024.");
    session.start();
    command.run(session);
    session.finish();
    return done;
  } catch (const UsageError &error) {
    session.complain(error.what());
    return wrong_usage;
  } catch (const Failure &error) {
    session.complain(error.what());
    return failed;
  }
}

ExitStatus parse_and_run(int argc, char **argv) {
  CLI::App app("Derives the ensemble to element parameter map u = nu U + u_c of a finite element field.",
               "ensmap");
  app.set_version_flag("--version", version());
  app.require_subcommand(0, 1);
  CommonOptions common;
  std::list<std::pair<CLI::App *, std::unique_ptr<Command>>> commands;
  std::ranges::sort(subcommands(), {}, [](const Subcommand &entry) { return std::string_view(entry.name); });
  for (const Subcommand &entry : subcommands()) {
    auto &[parser, command] =
        commands.emplace_back(app.add_subcommand(entry.name, entry.summary), entry.make());
    Options options;
    command->describe(options);
    describe_common(options, common);
    add_options(*parser, options);
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError &error) {
    return app.exit(error) == 0 ? done : wrong_usage;
  }
  for (const auto &[parser, command] : commands) {
    if (parser->parsed()) return run(*command, common);
  }
  std::fputs(app.help().c_str(), stderr);
  return wrong_usage;
}

}  // namespace
}  // namespace ensmap::cli

int main(int argc, char **argv) {
  try {
    return ensmap::cli::parse_and_run(argc, argv);
  } catch (const std::bad_alloc &) {
    std::fputs("ensmap: out of memory.\n", stderr);
  } catch (const std::exception &error) {
    std::fprintf(stderr, "ensmap: %s\n", error.what());
  }
  return ensmap::cli::failed;
}
