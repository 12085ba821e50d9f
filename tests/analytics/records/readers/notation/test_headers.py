import pytest

from analytics.records.readers.notation.headers import match_header
from analytics.records.readers.notation.words import spelling, squash
from analytics.records.tables import PACKED, TABLES

MEANINGS = {
    "h2": """H2|H₂|h2_ppm|H2ppm|Hydrogen (H2)|HYDROGEN_PPM|Wasserstoff|Hydrogène|Hidrógeno|氢气|
        Hidrogênio|dgaH2Ppm|H2 [µl/l]|DGA_H2|Dissolved Hydrogen|SIML1.H2ppm.mag.f|H2(μL/L)|
        氢气含量(μL/L)|H 2|Hydrogen/H2|H2 Value|H2VALUE|Hydrogen ppm v/v|Ｈ２""",
    "ch4": "Methane|Méthane|Metano|Methan|甲烷|CH4ppm|Ch4|METHANE(CH4)|CH_4",
    "c2h6": "Ethane|Éthane|Etano|Ethan|乙烷|C2H6ppm|C₂H₆|Ethane C2H6",
    "c2h4": "Ethylene|Ethene|Ethen|Éthylène|Etileno|Ethylen|乙烯|Ethelene|Etylene|c2H4ppm",
    "c2h2": """Acetylene|Acethylene|Ethin|Ethyne|Acétylène|Acetileno|乙炔|Acetelyne|Accetylene|
        ACETYLE|Acetylne""",
    "co": "CO|COppm|Carbon Monoxide|CarbonMonoxide|Kohlenmonoxid|Monóxido de carbono|一氧化碳",
    "co2": "CO2|CO₂|C02|CO2ppm|CARBON_DIOXIDE|Dioxyde de carbone|二氧化碳|Carbon Di-oxide|CO 2",
    "o2": "Oxygen|Oxigen|O2ppm|Sauerstoff|Oxígeno|O2 (%)",
    "n2": "Nitrogen|Azote|N2|氮气",
    "water": "Water content|Moisture (ppm)|H2O mg/kg|Wassergehalt|Teneur en eau|微水|Mst|H2Oppm",
    "bdv": """BDV (kV)|Dielectric rigidity|d1816_2|D877|Breakdown Voltage kV|Durchschlagspannung|
        Dielectric Breakdown ASTM D1816 (2mm)|Rigidez dieléctrica|击穿电压(kV)|BDV_KV""",
    "acidity": "acidnum|Acid Number (mg KOH/g)|Neutralization No.|Acidity mgKOH/g|TAN|酸值",
    "ift": "IFT|Interfacial V|Interfacial Tension (dynes/cm)|IFT mN/m",
    "dissipation": "Power factor|pf25|Power Factor @ 25°C (%)|PF 25C|Tan δ (%)|%PF",
    "furan": "2FAL|2-FAL (ppm)|Furfural|2-Furaldehyde|2-Furfuraldehyde mg/kg|糠醛",
    "dp": "DP|Degree of Polymerization|Estimated DP",
    "transformer": """Transformer|Transformer ID|equipnum|ASSETNUM|EQUNR|Asset Name|XFMR_ID|
        Trafo-Nr.|Equipment No.|设备名称|Transformador|Unit #|TransformerName|Equip. ID|tx_id""",
    "date": """Date|Sample Date|sampledate|DateSampled|SAMPLE_DT|Timestamp (UTC)|Probenahmedatum|
        Date de prélèvement|Fecha de muestreo|取样日期|Date/Time|Date (dd/mm/yyyy)|DGA Date|
        Oil Sample Date|sample_datetime""",
    "serial": "Serial No.|serialnum|Transformer Serial Number|S/N",
    "site": "Substation Name|substn_name|Site",
    "kv": "kV|Rated kV|Voltage (kV)|HV (kV)|Rating (kV)|Primary Voltage",
    "mva": "MVA|Rated Power (kVA)|Rating (MVA)|KVA|Nennleistung",
    "year": "Year of Manufacture|year_mfg|Baujahr|Install Date",
}
LOOKALIKES = """H2 rate|H2 (ppm/day)|H2 ppm per year|H2_ROC|H2 Limit|C2H2 Alarm|Prev H2|H2_prev|ΔH2|
    Delta CH4|CO2/CO|CO2:CO|CO2_CO_RATIO|C2H2/C2H4|CH4/H2|O2/N2|CH4+C2H6|TDCG|Total Gas|H2 Status|
    H2ppmRoc|Water (%RS)|Moisture %|Relative Saturation|Water Temp|
    Tan δ 70 °C|5-HMF|Furfuryl alcohol|5-Methyl-2-furfural|2-Acetylfuran|
    Propane|C3H6|Methanol|Ethanol|Eth|Ethne|Methylene|Carbon|
    Total Furans|
    Next Sample Date|Previous Sample Date|H2 90th percentile|
    氢气产气速率|Grenzwert H2|Furan score|Created Date|H2 Max|DBDS|Company|CO Condition|Tank Temp"""


def _each(names):
    return [name.strip() for name in names.split("|")]


@pytest.mark.parametrize("column", MEANINGS)
def test_headers_name_their_column(column):
    matches = {header: match_header(header, "oil") for header in _each(MEANINGS[column])}
    assert {
        h: m for h, m in matches.items() if not (m and m.sure and m.column.name == column)
    } == {}


def test_lookalikes_are_never_taken_for_a_reading():
    matches = {header: match_header(header, "oil") for header in _each(LOOKALIKES)}
    assert {header: m.column.name for header, m in matches.items() if m and m.sure} == {}


@pytest.mark.parametrize("table", TABLES.values(), ids=TABLES)
def test_every_declared_name_leads_to_its_own_column(table):
    wrong = {
        name: match and match.column.name
        for column in table.columns
        for name in (column.name, column.label, *column.aliases)
        if column.name not in PACKED
        and not (
            (match := match_header(name, table.name)) and match.sure and match.column == column
        )
    }
    assert wrong == {}


def test_no_slip_turns_one_hydrocarbon_into_another():
    spelt = [
        {spelling(squash(name)) for name in (column.label, *column.aliases)}
        for column in (TABLES["oil"][gas] for gas in ("ch4", "c2h6", "c2h4", "c2h2"))
    ]
    assert len(set().union(*spelt)) == sum(map(len, spelt))
