// SPDX-License-Identifier: GPL-2.0-only

// Prints the module's attributes and trace sources, as the tables of the manual.

#include "ns3/command-line.h"
#include "ns3/twt-error.h"
#include "ns3/twt-scheduler-manager.h"

#include <iostream>
#include <map>

using namespace ns3;

std::string
ShowDefault(const TypeId::AttributeInformation& attribute)
{
    if (const auto time = DynamicCast<const TimeValue>(attribute.initialValue))
    {
        return TwtFormat(time->Get());
    }
    const std::string type = attribute.checker->GetValueTypeName();
    return type == "ns3::PointerValue" || type == "ns3::AddressValue"
               ? ""
               : attribute.initialValue->SerializeToString(attribute.checker);
}

void
PrintRow(const std::string& name, const std::string& value, const std::string& help)
{
    std::cout << "   * - ``" << name << "``\n     -" << (value.empty() ? "" : " ") << value
              << "\n     - " << help << '\n';
}

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);
    std::map<std::string, TypeId> types;
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        if (const TypeId type = TypeId::GetRegistered(i);
            type.GetGroupName() == TwtSchedulerManager::GetTypeId().GetGroupName() &&
            type.GetAttributeN() + type.GetTraceSourceN() > 0)
        {
            types.emplace(type.GetName().substr(sizeof "ns3::" - 1), type);
        }
    }
    std::cout << ".. The example twt-attributes prints this file.\n";
    for (const auto& [name, type] : types)
    {
        std::cout << '\n'
                  << name << '\n'
                  << std::string(name.size(), '~')
                  << "\n\n.. list-table::\n   :widths: 25 20 55\n\n";
        for (std::size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            PrintRow(type.GetAttribute(i).name,
                     ShowDefault(type.GetAttribute(i)),
                     type.GetAttribute(i).help);
        }
        for (std::size_t i = 0; i < type.GetTraceSourceN(); ++i)
        {
            PrintRow(type.GetTraceSource(i).name, "*trace source*", type.GetTraceSource(i).help);
        }
    }
    return 0;
}
