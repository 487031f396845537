// SPDX-License-Identifier: GPL-2.0-only

#include "twt-command-line.h"

#include "twt-text.h"

#include "ns3/twt-error.h"

#include <algorithm>
#include <boost/program_options.hpp>

namespace ns3
{

namespace po = boost::program_options;

TwtCommandLine::TwtCommandLine(const std::vector<std::string>& arguments,
                               const std::vector<std::string>& valued,
                               const std::vector<std::string>& flags)
{
    po::options_description known;
    std::vector<std::string> spellings;
    for (const std::string& name : valued)
    {
        known.add_options()(name.c_str(), po::value<std::string>());
        spellings.push_back("--" + name);
    }
    for (const std::string& name : flags)
    {
        known.add_options()(name.c_str(), "");
        spellings.push_back("--" + name);
    }
    const auto refuseEmpty = [](const std::string& option) {
        TwtRefuse(option, " has no value; write ", option, "=VALUE");
    };
    try
    {
        // An abbreviation that works today could be ambiguous in the next release.
        const auto style =
            po::command_line_style::unix_style & ~po::command_line_style::allow_guessing;
        for (const po::option& option : po::command_line_parser(arguments)
                                            .options(known)
                                            .style(style)
                                            .allow_unregistered()
                                            .run()
                                            .options)
        {
            const std::string value = option.value.empty() ? "" : option.value.front();
            if (option.unregistered || (option.string_key.empty() && value.empty()))
            {
                const std::string& text = option.original_tokens.front();
                TwtRefuse("there is no option \"",
                          text,
                          "\"; did you mean ",
                          TwtFindNearest(text.substr(0, text.find('=')), spellings),
                          "?");
            }
            if (!option.value.empty() && value.empty())
            {
                refuseEmpty("--" + option.string_key);
            }
            m_values.emplace(option.string_key, TwtExpandHome(value));
        }
    }
    catch (const po::invalid_command_line_syntax& error)
    {
        const std::string option = error.get_option_name();
        if (error.kind() == po::invalid_syntax::extra_parameter)
        {
            TwtRefuse(option, " takes no value; write it alone");
        }
        refuseEmpty(option);
    }
    catch (const po::error& error)
    {
        TwtRefuse(error.what(), "; see --help");
    }
}

bool
TwtCommandLine::AsksForHelp(const std::vector<std::string>& arguments)
{
    return std::any_of(arguments.begin(), arguments.end(), [](const std::string& argument) {
        return argument == "--help" || argument == "-h";
    });
}

bool
TwtCommandLine::Has(const std::string& name) const
{
    return m_values.count(name) > 0;
}

std::vector<std::string>
TwtCommandLine::GetAll(const std::string& name) const
{
    std::vector<std::string> values;
    for (auto [entry, end] = m_values.equal_range(name); entry != end; ++entry)
    {
        values.push_back(entry->second);
    }
    return values;
}

std::string
TwtCommandLine::Get(const std::string& name) const
{
    return Has(name) ? GetAll(name).back() : "";
}

std::vector<std::string>
TwtCommandLine::GetFiles() const
{
    return GetAll("");
}

} // namespace ns3
