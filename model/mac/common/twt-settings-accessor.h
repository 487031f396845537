// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SETTINGS_ACCESSOR_H
#define TWT_SETTINGS_ACCESSOR_H

#include "ns3/attribute.h"
#include "ns3/nstime.h"
#include "ns3/object-factory.h"
#include "ns3/string.h"

#include <memory>
#include <utility>

namespace ns3
{

/// @addtogroup twt-mac-common
/// @{

/// A setting that a helper may fill in, unless the user has chosen its value.
template <typename Plain>
struct TwtDefault
{
    Plain value{};
    bool chosen{false};
};

/// The initial value of such a setting's attribute. Its type tells it from a user's equal value.
template <typename Value>
class TwtUnsetValue : public Value
{
  public:
    using Value::Value;

    Ptr<AttributeValue> Copy() const override
    {
        return Create<TwtUnsetValue>(*this);
    }
};

/**
 * Keeps an attribute of a manager in a field of its settings, which the manager's parts read. The
 * manager makes each change, so that it can pass it on to them or say that it comes too late.
 */
template <typename Value, typename Manager, typename Settings, typename Field>
class TwtSettingsAccessor : public AttributeAccessor
{
  public:
    /// A manager's method that takes an attribute's name, and the settings with its new value.
    using Change = void (Manager::*)(const std::string&, const Settings&);

    TwtSettingsAccessor(std::unique_ptr<Settings> Manager::*settings,
                        Change change,
                        const char* name,
                        Field Settings::*field)
        : m_settings(settings),
          m_change(change),
          m_name(name),
          m_field(field)
    {
    }

    bool Set(ObjectBase* object, const AttributeValue& attribute) const override
    {
        auto* manager = dynamic_cast<Manager*>(object);
        const auto* value = dynamic_cast<const Value*>(&attribute);
        if (manager == nullptr || value == nullptr)
        {
            return false;
        }
        Settings changed = *(manager->*m_settings);
        if (Write(*value, changed.*m_field))
        {
            (manager->*m_change)(m_name, changed);
        }
        return true;
    }

    bool Get(const ObjectBase* object, AttributeValue& attribute) const override
    {
        const auto* manager = dynamic_cast<const Manager*>(object);
        auto* value = dynamic_cast<Value*>(&attribute);
        if (manager == nullptr || value == nullptr)
        {
            return false;
        }
        Read(*(manager->*m_settings).*m_field, *value);
        return true;
    }

    bool HasGetter() const override
    {
        return true;
    }

    bool HasSetter() const override
    {
        return true;
    }

  private:
    /// Returns whether the field may have changed. Factories cannot be compared.
    template <typename Plain>
    static bool Write(const Value& value, Plain& field)
    {
        const Plain old = std::exchange(field, static_cast<Plain>(value.Get()));
        if constexpr (std::is_arithmetic_v<Plain> || std::is_same_v<Plain, Time>)
        {
            return old != field;
        }
        return true;
    }

    template <typename Plain>
    static bool Write(const Value& value, TwtDefault<Plain>& field)
    {
        const bool chosen = dynamic_cast<const TwtUnsetValue<Value>*>(&value) == nullptr;
        const bool wasChosen = std::exchange(field.chosen, chosen);
        return Write(value, field.value) || chosen != wasChosen;
    }

    template <typename Plain>
    static void Read(const Plain& field, Value& value)
    {
        value.Set(field);
    }

    template <typename Plain>
    static void Read(const TwtDefault<Plain>& field, Value& value)
    {
        value.Set(field.value);
    }

    std::unique_ptr<Settings> Manager::*m_settings;
    Change m_change;
    std::string m_name;
    Field Settings::*m_field;
};

/// Adds such attributes to a manager's TypeId.
template <typename Manager, typename Settings>
struct TwtSettingsAttributes
{
    TypeId tid;
    std::unique_ptr<Settings> Manager::*settings;
    void (Manager::*change)(const std::string&, const Settings&);

    /// As TypeId::AddAttribute(), for the field of the settings that keeps the value.
    template <typename Initial, typename Field>
    void Add(const char* name,
             const char* help,
             const Initial& initial,
             Field Settings::*field,
             Ptr<const AttributeChecker> checker)
    {
        using Value = decltype(GetValueType(initial));
        tid.AddAttribute(name,
                         help,
                         initial,
                         Create<TwtSettingsAccessor<Value, Manager, Settings, Field>>(settings,
                                                                                      change,
                                                                                      name,
                                                                                      field),
                         checker);
    }

  private:
    template <typename Value>
    static Value GetValueType(const Value&);
    template <typename Value>
    static Value GetValueType(const TwtUnsetValue<Value>&);
    /// A factory's initial value is its type's name, which need not be registered yet.
    static ObjectFactoryValue GetValueType(const StringValue&);
};

/// @}

} // namespace ns3

#endif /* TWT_SETTINGS_ACCESSOR_H */
