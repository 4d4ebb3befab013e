#pragma once

#include <deal.II/base/function.h>

#include <memory>
#include <string>
#include <type_traits>

namespace dealdd
{
/**
 * A coefficient or datum of an equation, with one or more components.
 *
 * @code
 * data.diffusion = 2.5;
 * data.diffusion = "1 + x^2; 0.1";            // muParser, with `;` between components
 * data.diffusion = "file: rock.txt";          // a table (doc/formats.md): the nearest value
 * data.diffusion = "linear file: rock.txt";   // the same, interpolated
 * data.diffusion = std::make_shared<MyFunction<dim>>();
 * @endcode
 */
template <int dim>
class Field
{
public:
  Field(double value = 0);

  /// A relative file name starts from @p directory. Throws an InputError for a bad text or table.
  Field(const std::string &text, const std::string &directory = "");

  template <typename Char, typename = std::enable_if_t<std::is_same_v<Char, char>>>
  Field(const Char *text) : Field(std::string(text))
  {}

  /// Any class derived from `dealii::Function<dim>`.
  template <typename FunctionType>
  Field(std::shared_ptr<FunctionType> function) : pointer(std::move(function))
  {}

  const dealii::Function<dim> &function() const { return *pointer; }

private:
  std::shared_ptr<const dealii::Function<dim>> pointer;
};
} // namespace dealdd
