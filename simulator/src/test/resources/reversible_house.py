"""A house for `study --simulator` whose heat pump heats until May, and is set to cool from June."""
import json
import sys

COP = 3.2
CONTROL_KW_PER_K = 0.7

home = json.loads(input())
room_c = 22.0
for line in sys.stdin:
    told = json.loads(line)
    way, setpoint_c = (-1, 23.5) if int(told["time"][5:7]) >= 6 else (1, 22.0)
    surplus_kw = 0.5 + 0.003 * told["ghi_w_m2"] - float(home["loss_kw_per_k"]) * (room_c - told["outdoor_c"])
    short_k = way * (setpoint_c + told["temperature_offset_k"] - room_c) + 2 * max(told["sg_ready"], 0)
    own_kw = CONTROL_KW_PER_K * short_k - way * surplus_kw / COP
    wanted_kw = own_kw if told["power_setpoint_kw"] is None else told["power_setpoint_kw"]
    caps_kw = [float(home["max_power_kw"]), told["power_limit_kw"], 0 if told["sg_ready"] < 0 else None]
    kw = max(0, min([wanted_kw] + [cap for cap in caps_kw if cap is not None]))
    room_c += (surplus_kw + way * COP * kw) / float(home["kwh_per_k"]) / 12
    print(json.dumps(dict(indoor_c=round(room_c, 1), true_indoor_c=room_c, power_kw=kw, hot_water=False)), flush=True)
