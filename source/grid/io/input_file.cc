#include "grid/io/input_file.h"

#include "base/text/text.h"

#include <deal.II/base/exceptions.h>

#include <filesystem>
#include <sstream>

namespace dealdd::internal
{
std::string resolve_path(const std::string &directory, const std::string &name)
{
  return (std::filesystem::path(directory) / name).string();
}

std::string plain_message(const std::exception &error)
{
  const auto *from_deal = dynamic_cast<const dealii::ExceptionBase *>(&error);
  if (from_deal == nullptr)
    return error.what();

  // From 9.6 on, deal.II's readers find such a cell before we do, and name no cause.
  if (std::string(from_deal->get_exc_name()).find("ExcGridHasInvalidCell") != std::string::npos)
    return "A cell is flat, twisted or folded in. Check the order of its corners.";

  std::stringstream info;
  from_deal->print_info(info);
  std::vector<std::string> words;
  for (std::string word; info >> word;)
    words.push_back(word);
  return words.empty() ? from_deal->get_exc_name() : join(words, " ");
}
} // namespace dealdd::internal
