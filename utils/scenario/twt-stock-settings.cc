// SPDX-License-Identifier: GPL-2.0-only

#include "twt-stock-settings.h"

#include "ns3/twt-error.h"

namespace ns3
{

namespace
{

void
ReadPowerSave(const TwtSetting& setting, TwtScenario& scenario)
{
    try
    {
        scenario.powerSave = setting.GetFlag();
    }
    catch (const TwtConfigError&)
    {
        scenario.powerSave = true;
        scenario.powerSaveMode =
            setting.GetChoice({"true", "false", "dynamic", "uapsd"}) == "dynamic"
                ? TwtPowerSaveMode::DYNAMIC
                : TwtPowerSaveMode::UAPSD;
    }
}

void
ReadStock(const TwtSetting& setting, TwtScenario& scenario)
{
    setting.Allow({"rtsThreshold",
                   "cwMin",
                   "txPower",
                   "powerMargin",
                   "amsdu",
                   "hold",
                   "idleTimeout",
                   "ofdmaUsers",
                   "ofdmaBytes",
                   "triggeredOnly"});
    TwtStockSettings& stock = scenario.stock;
    for (const auto& [key, field] : {std::pair{"rtsThreshold", &stock.rtsThreshold},
                                     {"cwMin", &stock.cwMin},
                                     {"ofdmaUsers", &stock.ofdmaUsers},
                                     {"ofdmaBytes", &stock.ofdmaBytes}})
    {
        if (setting.Has(key))
        {
            *field = setting.Get(key).GetWhole(0, UINT32_MAX);
        }
    }
    if (setting.Has("txPower"))
    {
        stock.txPower = setting.Get("txPower").GetQuantity(TwtQuantity::POWER, 1e-9, 10);
    }
    if (setting.Has("powerMargin"))
    {
        stock.powerMargin = setting.Get("powerMargin").GetQuantity(TwtQuantity::LOSS, 0, 100);
    }
    stock.amsdu = setting.Has("amsdu") && setting.Get("amsdu").GetFlag();
    stock.hold = setting.Has("hold") ? setting.Get("hold").GetNumber(0, 1) : 0;
    if (setting.Has("idleTimeout"))
    {
        stock.idleTimeout = setting.Get("idleTimeout").GetTime(0, 1800);
    }
    if (setting.Has("triggeredOnly"))
    {
        stock.triggeredOnly = setting.Get("triggeredOnly").GetFlag();
    }
    try
    {
        stock.Check(scenario.radio);
    }
    catch (const TwtConfigError& error)
    {
        setting.Refuse(error.what());
    }
}

} // namespace

void
TwtReadStockSettings(const TwtSetting& root, TwtScenario& scenario)
{
    if (root.Has("powerSave"))
    {
        ReadPowerSave(root.Get("powerSave"), scenario);
    }
    scenario.dropBursts = root.Has("dropBursts") && root.Get("dropBursts").GetFlag();
    scenario.txopLimit =
        root.Has("txopLimit") ? root.Get("txopLimit").GetTime(320e-6, 8160e-6) : Time();
    if (root.Has("rateManager"))
    {
        const std::string manager =
            root.Get("rateManager").GetChoice({"constant", "ideal", "minstrel", "oracle"});
        scenario.rateManager = manager == "ideal"      ? "ns3::IdealWifiManager"
                               : manager == "minstrel" ? "ns3::MinstrelHtWifiManager"
                                                       : "";
        scenario.stock.oracle = manager == "oracle";
    }
    if (root.Has("stock"))
    {
        ReadStock(root.Get("stock"), scenario);
    }
}

} // namespace ns3
