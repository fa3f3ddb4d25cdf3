"""Small made-up files in the layouts of the publishers."""

import json

SAMPLES = {
    "entsoe_old.csv": """\
"MTU (CET/CEST)","Day-ahead Price [EUR/MWh]","Currency","BZN|DE-LU"
"31.03.2030 00:00 - 31.03.2030 01:00","10.5","EUR"
"31.03.2030 01:00 - 31.03.2030 02:00","N/A","EUR"
"31.03.2030 02:00 - 31.03.2030 03:00","",""
"31.03.2030 03:00 - 31.03.2030 04:00","-3.25","EUR"
""",
    "entsoe_new.csv": """\
"MTU (CET/CEST)","Area","Production Type","Generation (MW)"
"27/10/2030 02:00:00 (CET) - 27/10/2030 03:00:00","BZN|FR","Solar","2.5"
"27/10/2030 03:00:00 - 27/10/2030 04:00:00","BZN|FR","Solar","n/e"
"27/10/2030 02:00:00 (CEST) - 27/10/2030 02:00:00 (CET)","BZN|FR","Fossil Gas","1200.5"
"27/10/2030 02:00:00 (CET) - 27/10/2030 03:00:00","BZN|FR","Fossil Gas","1300.25"
""",
    "apg.csv": """\
Zeit von [CET/CEST];Zeit bis [CET/CEST];Wind [MW];Pumpspeicher [MW]
27.10.2030 2A:30:00;27.10.2030 2A:45:00;1200,5;-20,0
27.10.2030 2A:45:00;27.10.2030 2B:00:00;2,0;30,5
27.10.2030 2B:00:00;27.10.2030 2B:15:00;3,0;0,0
""",
    "opsd.csv": """\
utc_timestamp,cet_cest_timestamp,AT_load_actual_entsoe_transparency,AT_price_day_ahead
2030-01-20T23:00:00Z,2030-01-21T00:00:00+0100,6000,20.5
2030-01-21T00:00:00Z,2030-01-21T01:00:00+0100,6100,
2030-01-21T01:00:00Z,2030-01-21T02:00:00+0100,6200,22.25
""",
    "dwd.csv": """\
STATIONS_ID;MESS_DATUM;QN_9;TT_TU;RF_TU;eor
          1;2030012000;    3;  -1.5;  90.0;eor
          1;2030012001;    3;  -999;  80.0;eor
          1;2030012002;    3;   2.5;  70.0;eor
""",
    "dwd_solar.csv": """\
STATIONS_ID;MESS_DATUM;QN_592;FG_LBERG;MESS_DATUM_WOZ;eor
          1;2030062010:15;    1;   36.0;2030062011:00;eor
          1;2030062011:15;    1;   72.0;2030062012:00;eor
          1;2030062012:15;    1;  144.0;2030062013:00;eor
""",
    "open_meteo.csv": """\
latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation
50.5,9.5,100.0,7200,Europe/Berlin,GMT+2

time,temperature_2m (°C),wind_speed_10m (km/h),shortwave_radiation (W/m²)
2030-01-20T10:00,1.5,36.0,100.0
2030-01-20T11:00,2.5,18.0,200.0
2030-01-20T12:00,NaN,7.2,300.0
""",
    "open_meteo.json": json.dumps(
        {
            "utc_offset_seconds": 0,
            "hourly_units": {"time": "iso8601", "temperature_2m": "°F", "diffuse_radiation": "W/m²"},
            "hourly": {
                "time": ["2030-01-20T10:00", "2030-01-20T11:00"],
                "temperature_2m": [212, None],
                "diffuse_radiation": [5, 7.5],
            },
        }
    ),
    "pvgis.csv": """\
Latitude (decimal degrees): 50.000
month,year
1,2011
2,2007
time(UTC),T2m,G(h),SP
20110131:2200,1.5,0.0,99000.0
20110131:2300,2.5,1.0,99100.0
20070201:0000,3.5,2.0,99200.0

T2m: 2-m air temperature (degree Celsius)

PVGIS (c) European Union, 2001-2030
""",
    "pvgis.json": json.dumps(
        {
            "inputs": {},
            "outputs": {"hourly": [{"time": "20200620:1010", "P": 500.0}, {"time": "20200620:1110", "P": 2000}]},
        }
    ),
    "411_DE_quarterhour_1893456000000.json": json.dumps(
        {"meta_data": {}, "series": [[1893456000000, 10], [1893456900000, None]]}
    ),
    "energy_charts.json": json.dumps({"unix_seconds": [1893456000, 1893459600], "price": [1.5, -2]}),
}
