"""Samples of one day from different compartments stay apart, however the file names them."""

import pytest

from analytics.fleet.intake.importing import import_files
from analytics.records.readers.notation.choices import choice_named


@pytest.fixture
def send(workspace):
    def send(text, name="lab.csv"):
        return import_files(workspace, [(name, text.encode())], who="test")

    return send


def stored(workspace, *more):
    rows = workspace.store.read("oil").sort_values("c2h4")
    return rows[["compartment", "compartment_label", *more]].fillna("").values.tolist()


@pytest.mark.parametrize(
    ("word", "compartment", "label"),
    [
        ("LTC", "ltc", ""),
        ("DIV", "diverter", ""),
        ("SEL", "selector", ""),
        ("selector", "selector", ""),
        ("Selector switch", "ltc", ""),
        ("Diverter/selector", "ltc", ""),
        ("LTC 2", "ltc", "2"),
        ("OLTC02", "ltc", "2"),
        ("Diverter, phase B", "diverter", "B"),
        ("DIV-C", "diverter", "C"),
        ("Diverter tank w/ filter", "diverter", ""),
        ("Lastumschalter U", "diverter", "U"),
        ("Избиратель", "selector", ""),
        ("Контактор фаза В", "diverter", "B"),
        ("切换开关A相", "diverter", "A"),
        ("Bushing H1", "bushing", "H1"),
        ("HV bushing phase A", "bushing", "HV A"),
    ],
)
def test_words_of_a_column(workspace, send, word, compartment, label):
    send(f'Transformer,Date,Tank,H2,C2H4\nT1,2024-01-15,Main,9,1\nT1,2024-01-15,"{word}",9,2\n')
    assert stored(workspace) == [["main", ""], [compartment, label]]


@pytest.mark.parametrize(
    "text",
    [
        "Transformer,Date,Compartment,Phase,C2H4\nT1,{d},Diverter,A,1\nT1,{d},Diverter,B,2",
        "Transformer,Date,Equipment type,Tank,C2H4\nT1,{d},DIV,A,1\nT1,{d},DIV,B,2",
        "Transformer,Date,C2H4\nT1 diverter A,{d},1\nT1 diverter B,{d},2",
        "Transformer,Date,Remarks,C2H4\nT1,{d},Diverter phase A,1\nT1,{d},Diverter phase B,2",
        "Transformer,Date,Diverter A C2H4,Diverter B C2H4\nT1,{d},1,2",
    ],
)
def test_other_ways_to_tell_phases_apart(workspace, send, text):
    send(text.format(d="2024-01-15"))
    assert stored(workspace, "transformer") == [["diverter", "A", "T1"], ["diverter", "B", "T1"]]


def test_a_files_number_is_no_compartment(workspace, send):
    send("Transformer,Date,H2,C2H4\nT1,2024-01-15,9,1\n", "diverter 2.csv")
    assert stored(workspace) == [["diverter", ""]]


HEAD = "Transformer,Date,Compartment,H2,CH4,C2H4\n"


@pytest.mark.parametrize(
    "pair", [("DIV", "SEL"), ("LTC 1", "LTC 2"), ("LTC", "LTC 2"), ("LTC 2", "LTC"), ("LTC", "SEL")]
)
def test_a_like_sample_of_another_compartment_is_no_correction(workspace, send, pair):
    send(f"{HEAD}T1,2024-01-15,{pair[0]},9,5,1\n")
    send(f"{HEAD}T1,2024-01-15,{pair[1]},9,5,2\n")
    assert [row[2] for row in stored(workspace, "c2h4")] == [1, 2]


def test_a_file_read_again_names_what_an_earlier_format_stored_as_ltc(workspace, send):
    send(f"{HEAD}T1,2024-01-15,ltc,9,5,1\nT1,2024-01-15,ltc,9,5,2\n")
    send(f"{HEAD}T1,2024-01-15,SEL,9,5,2\nT1,2024-01-15,DIV 1,9,5,1\n")
    assert stored(workspace) == [["diverter", "1"], ["selector", ""]]
    send(f"{HEAD}T1,2024-01-15,ltc,9,5,1\n")
    assert stored(workspace) == [["diverter", "1"], ["selector", ""]]
    workspace.store.undo(2, who="test")
    assert stored(workspace) == [["ltc", ""], ["ltc", ""]]


@pytest.mark.parametrize(
    ("kind", "words"),
    [
        ("vacuum", "vacuum; VACUTAP VM; Reactive, vacuum; RMV-II; Vakuum; вакуумный; 真空"),
        ("arcing", "resistive; Reactive; arc in oil; OILTAP M; non-vacuum; Resistor type; UZE"),
        ("none", "DETC; off-circuit; Off load; NLTC; ПБВ; 无励磁"),
        (None, "OLTC; yes; on load"),
    ],
)
def test_kinds_as_users_spell_them(kind, words):
    assert {choice_named("tap_changer", word) for word in words.split("; ")} == {kind}


@pytest.mark.parametrize(
    "text",
    [
        "Transformer,Date,Tank,OLTC type,C2H4\nT1,2024-01-15,Main,,1\nT1,2024-01-15,LTC,VACUTAP,2",
        "Transformer,Date,Tank,C2H4\nT1,2024-01-15,Main,1\nT1,2024-01-15,Vacuum LTC,2",
        "Transformer,Equipment type,LTC type,Year built\nT1,Transformer,,1990\nT1,LTC,vacuum,2010",
    ],
)
def test_the_kind_in_a_tap_changers_own_row(workspace, send, text):
    send(text)
    assert workspace.view(workspace.fleet_of("T1")).register["tap_changer"].tolist() == ["vacuum"]
