#include "grid/input_file.h"

#include "base/text.h"

#include <dealdd/base/error.h>

#include <deal.II/base/exceptions.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <sstream>

namespace dealdd::internal
{
std::string read_file(const std::string &path, const std::string &kind)
{
  const std::string failure = "Cannot read the " + kind + " \"" + path + "\": ";
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored))
    throw InputError(failure + "it is a directory.");
  std::ifstream file(path, std::ios::binary);
  if (!file)
    throw InputError(failure + std::strerror(errno) + ".");

  std::ostringstream buffer;
  buffer << file.rdbuf();
  std::string bytes = buffer.str();
  if (bytes.rfind("\xFF\xFE", 0) == 0 || bytes.rfind("\xFE\xFF", 0) == 0)
    throw InputError(failure + "it is in UTF-16. Save it as UTF-8.");
  if (bytes.rfind("\xEF\xBB\xBF", 0) == 0)
    bytes.erase(0, 3);
  return bytes;
}

std::string resolve_path(const std::string &directory, const std::string &name)
{
  return (std::filesystem::path(directory) / name).string();
}

std::string plain_message(const std::exception &error)
{
  const auto *from_deal = dynamic_cast<const dealii::ExceptionBase *>(&error);
  if (from_deal == nullptr)
    return error.what();

  std::stringstream info;
  from_deal->print_info(info);
  std::vector<std::string> words;
  for (std::string word; info >> word;)
    words.push_back(word);
  return words.empty() ? from_deal->get_exc_name() : join(words, " ");
}
} // namespace dealdd::internal
