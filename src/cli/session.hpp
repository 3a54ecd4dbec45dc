#pragma once
#include "library.hpp"
#include "output_folder.hpp"
#include "report.hpp"

namespace ensmap::cli {

/// The options that every command has.
struct CommonOptions {
  bool json = false;
  std::string out;
  int64_t threads = 0;
  std::vector<std::string> plugins;
};

/// One run of a command. Nothing reaches standard output or the output folder until the command has
/// succeeded.
class Session {
 public:
  explicit Session(const CommonOptions &options);
  /// Makes the context and loads the plugins.
  void start();
  /// Writes report.json, moves the files into place, and prints the report or the summary.
  void finish();
  /// Tells the user why the run failed.
  void complain(const std::string &message);

  /// It counts from 1, as files do, so that messages match what the user wrote.
  [[nodiscard]] ensmap_context *context() const noexcept { return context_; }
  [[nodiscard]] bool json() const noexcept { return options_.json; }

  /// Printed by --json and kept as report.json, with the warnings added.
  Report &report() noexcept { return report_; }
  /// Adds to the text that is printed without --json. If there is none, the report's summary is printed.
  void print(std::string_view text) { printed_ += text; }
  /// Shows a warning and keeps it for the report, once. The library's warnings come here by themselves.
  void warn(const std::string &message);

  /// Whether --out was given.
  [[nodiscard]] bool has_out() const noexcept { return !folder_.path().empty(); }
  /// The path at which to write the output file of this name. Without --out, throws UsageError.
  [[nodiscard]] std::string out_file(const std::string &name) { return folder_.file(name); }
  void write_out_file(const std::string &name, std::string_view content) { folder_.write(name, content); }

  /// The seconds since the last call, or since the command started.
  double lap();
  /// Shows progress on a terminal, once a run has taken a while. The library's comes here by itself.
  void progress(const char *stage, double fraction);

 private:
  void clear_progress();

  CommonOptions options_;
  OutputFolder folder_;
  Handle<ensmap_context> context_{ensmap_context_destroy};
  Report report_;
  std::string printed_;
  std::vector<std::string> warnings_;
  double lap_start_ = 0;
  double next_progress_ = 0;
  bool progress_shown_ = false;
};

}  // namespace ensmap::cli
