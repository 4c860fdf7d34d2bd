#!/usr/bin/env python3
"""A building model for `flexpool study --simulator`, to start your own from.

A screed heats one room. A heating curve holds the screed's temperature and never looks at the room.
"""
import json
import sys

HOURS = 5 / 60
SETPOINT_C = 21
GAINS_KW = 0.6

row = json.loads(sys.stdin.readline())
room_kwh_per_k = float(row["capacity_kwh_per_k"])
loss_kw_per_k = float(row["conductance_kw_per_k"])
max_kw = float(row["max_power_kw"])
cop = 0.85 * float(row["nominal_cop"])
screed_kwh_per_k = 17 * loss_kw_per_k
screed_kw_per_k = 12 * loss_kw_per_k
room_c = screed_c = SETPOINT_C

for line in sys.stdin:
    step = json.loads(line)
    aim_c = SETPOINT_C + step["temperature_offset_k"] + (2 if step["sg_ready"] > 0 else 0)
    steady_kw = max(loss_kw_per_k * (aim_c - step["outdoor_c"]) - GAINS_KW, 0)
    behind_k = aim_c + steady_kw / screed_kw_per_k - screed_c
    power_kw = (steady_kw + 8 * loss_kw_per_k * behind_k) / cop
    if step["power_setpoint_kw"] is not None:
        power_kw = step["power_setpoint_kw"]
    if step["power_limit_kw"] is not None:
        power_kw = min(power_kw, step["power_limit_kw"])
    power_kw = 0 if step["sg_ready"] < 0 else max(0, min(power_kw, max_kw))

    emitted_kw = screed_kw_per_k * (screed_c - room_c)
    gains_kw = GAINS_KW + 0.002 * step["ghi_w_m2"]
    lost_kw = loss_kw_per_k * (room_c - step["outdoor_c"])
    screed_c += (cop * power_kw - emitted_kw) * HOURS / screed_kwh_per_k
    room_c += (emitted_kw + gains_kw - lost_kw) * HOURS / room_kwh_per_k
    answer = {"indoor_c": round(room_c, 1), "true_indoor_c": room_c, "power_kw": power_kw, "hot_water": False}
    print(json.dumps(answer), flush=True)
