#pragma once
#include <string>
#include <string_view>
#include <vector>

namespace ensmap::cli {

/// The folder of --out. Files gather in a hidden folder inside it and move into place together, so a run that
/// fails or is interrupted leaves the folder as it was, or absent.
class OutputFolder {
 public:
  /// Fails at once if the folder could not be made or written. An empty path stands for no folder.
  explicit OutputFolder(std::string path);
  ~OutputFolder();
  OutputFolder(const OutputFolder &) = delete;
  OutputFolder &operator=(const OutputFolder &) = delete;

  [[nodiscard]] const std::string &path() const noexcept { return path_; }
  /// Where to write the file that will have this name.
  [[nodiscard]] std::string file(const std::string &name);
  void write(const std::string &name, std::string_view content);
  /// Moves the files into place, and returns their names.
  std::vector<std::string> commit();

  /// A message about a file, with the path that it was to have in place of the hidden one.
  [[nodiscard]] std::string with_final_paths(std::string message) const;
  /// Whether a signal asked us to stop while there were files to clear away.
  [[nodiscard]] static bool interrupted() noexcept;

 private:
  void open();

  std::string path_;
  std::string staging_;
  std::vector<std::string> created_;  ///< The folders that did not exist, innermost first.
  std::vector<std::string> names_;
};

}  // namespace ensmap::cli
