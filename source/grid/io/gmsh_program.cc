#include "grid/io/gmsh_program.h"

#include "base/collective.h"
#include "base/text/text.h"
#include "base/text/text_file.h"
#include "grid/io/input_file.h"
#include "grid/io/mesh_reader.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>

// POSIX leaves this declaration to the program, and macOS has it in no header.
extern "C" char **environ; // NOLINT(readability-redundant-declaration)

namespace dealdd::internal
{
namespace
{
/// Without a shell. Returns whether the program succeeded.
bool run_program(std::vector<std::string> words, const std::string &log)
{
  std::vector<char *> arguments;
  arguments.reserve(words.size() + 1);
  for (std::string &word : words)
    arguments.push_back(word.data());
  arguments.push_back(nullptr);

  // Gmsh may start MPI, and must not take itself for one of our ranks.
  std::vector<char *> environment;
  for (char **variable = environ; *variable != nullptr; ++variable)
    if (!starts_with(*variable, "OMPI_") && !starts_with(*variable, "PMI"))
      environment.push_back(*variable);
  environment.push_back(nullptr);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, log.c_str(),
                                   O_WRONLY | O_CREAT | O_TRUNC, 0666);
  posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
  pid_t child = 0;
  const int error =
      posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environment.data());
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0)
    throw InputError("Cannot start the program \"" + words[0] + "\": " + std::strerror(error) +
                     ".");

  int status = 0;
  while (waitpid(child, &status, 0) < 0)
    if (errno != EINTR)
      return false;
  return WIFEXITED(status) && WEXITSTATUS(status) == 0;
}
} // namespace

MeshReader gmsh_geometry_reader()
{
  // meshed_file() stands before the reader, since Gmsh needs a directory and runs on one rank.
  const auto refuse = [](const std::string &path, const unsigned int dimension) -> CellList {
    throw InputError("\"" + path + "\" is a geometry. Mesh it first, by gmsh -" +
                     std::to_string(dimension) + ".");
  };
  return {"Gmsh geometry",
          {".geo"},
          "A script that the program `gmsh` meshes first. It can run commands.",
          refuse};
}

std::string meshed_file(const std::string &file, const unsigned int dimension,
                        const std::string &directory, MPI_Comm comm)
{
  if (!gmsh_geometry_reader().has_suffix_of(file))
    return file;

  // No absolute path looks like an option.
  const auto absolute = [](const std::string &path) {
    return std::filesystem::absolute(path).string();
  };
  std::string mesh = absolute(resolve_path(directory, "mesh.msh"));
  const std::string log = resolve_path(directory, "gmsh.log");
  raise_on_all_ranks(comm, [&] {
    if (this_rank(comm) != 0)
      return;
    read_file(file, "mesh file");
    const bool has_succeeded = run_program({"gmsh", absolute(file), "-" + std::to_string(dimension),
                                            "-format", "msh41", "-o", mesh + ".part"},
                                           log);
    std::string cause;
    for (const std::string &line : split(read_file(log, "log"), '\n'))
      if (cause.empty() && starts_with(line, "Error"))
        cause = " " + line + ".";
    if (!has_succeeded || !cause.empty() ||
        std::rename((mesh + ".part").c_str(), mesh.c_str()) != 0)
      throw InputError("Gmsh cannot mesh \"" + file + "\"." + cause + " See \"" + log + "\".");
  });
  return mesh;
}
} // namespace dealdd::internal
