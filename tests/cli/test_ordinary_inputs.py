"""Inputs that parsers of this kind get wrong, from the command line to the output."""

import unicodedata

import pytest

RULES = '%goal S\n# à la carte\nDT.1 NN("café").1 = S(1)\n'
CFG = "# à la carte\nS -> DT NN\nDT -> 'le'\nNN -> 'café'\n"
SENTENCES = {
    "tagged": "le/DT café/NN\n",
    "underscore": "le_DT café_NN\n",
    "vertical": "le\tDT\ncafé\tNN\n",
    "conllu": "1\tle\t_\t_\tDT\t_\t_\t_\t_\t_\n2\tcafé\t_\t_\tNN\t_\t_\t_\t_\t_\n",
    "apertium": "^le/le<DT><m>$ ^café/café<NN><m>$\n",
    "penn": "( (DT le)\n  (NN café))\n",
}
TREE = "(S (DT le) (NN café))\n"
SAVED_AS = {
    "a mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
    "no-break spaces": lambda text: text.replace(" ", "\xa0").encode(),
    "no last line end": lambda text: text.rstrip().encode(),
}


@pytest.mark.parametrize("way", SAVED_AS)
def test_every_kind_of_file_however_it_was_saved(way, kayparse, write):
    save = SAVED_AS[way]
    runs = [(write("my.cfg", save(CFG)), write("words", save("le café\n")))]
    runs += [(write("my.kay", save(RULES)), write(n, save(text))) for n, text in SENTENCES.items()]
    for files in runs:
        code, out, err = kayparse("parse", *files)
        assert (code, out) == (0, TREE), files
        assert err.count("--encoding") == len(err.splitlines()) == 2 * (way == "Windows-1252")


@pytest.mark.parametrize("name", SENTENCES)
def test_each_format_can_be_named_and_its_counts_are_a_suite(name, kayparse, write):
    parse = ["parse", write("my.kay", RULES), "--input", name]
    assert kayparse(*parse, "-s", SENTENCES[name]) == (0, TREE, "")
    counts = kayparse(*parse, "--format", "count", stdin=SENTENCES[name]).out
    assert counts.startswith("1 : ")
    assert kayparse("test", write("my.suite", counts), "--rules", "my.kay").code == 0


def test_the_option_that_the_note_names_mends_a_rule_file(kayparse, write):
    parse = ["parse", write("my.kay", 'N("кот").1 = S(1)'.encode("cp1251")), "-s", "кот/N"]
    assert "--encoding" in kayparse(*parse, "--goal", "S").err
    assert kayparse(*parse, "--goal", "S", "--encoding", "cp1251") == (0, "(S (N кот))\n", "")


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("dogs/N bark/\ndogs/N bark/V", "1:12"),
        ("dogs_N bark_\ndogs_N bark_V", "1:12"),
        ("dogs\tN\nbark\t\n\ndogs\tN\nbark\tV", "2:5"),
        ("^dog/dog<N>\n^dogs/dog<N>$ ^bark/bark<V>$", "1:1"),
        ("(N dogs) (V bark\n(N dogs) (V bark)", "1:10"),
    ],
)
def test_a_bad_sentence_has_its_place_and_costs_no_other(text, place, kayparse, write):
    code, out, err = kayparse("parse", "pets.kay", write("in", text))
    assert (code, out) == (2, "(S (NP (N dogs)) (V bark))\n")
    assert err.startswith(f"in:{place}: error: ")


@pytest.mark.parametrize(
    ("rules", "sentence", "trees"),
    [
        ("S->NP VP\nNP->PRP$\nVP -> V", "my/PRP$ go/V", ["(S (NP (PRP$ my)) (VP (V go)))"]),
        ('a -> "a"', "a", ["(a a)"]),
        ("S -> '|' 'a'", "| a", ["(S | a)"]),
        ("A -> 'a'\n%start S\nS -> A \\\n  A", "a a", ["(S (A a) (A a))"]),
        ("A -> 'a'\nS -> A", "a", ["(A a)"]),
        ("S -> X X\nX -> 'a' |", "a", ["(S (X a) (X))", "(S (X) (X a))"]),
    ],
)
def test_context_free_spellings(rules, sentence, trees, kayparse, write):
    code, out, _ = kayparse("parse", write("my.cfg", rules), "-s", sentence)
    assert (code, sorted(out.splitlines())) == (0, trees)


def test_every_slip_in_a_rule_file_gets_its_line_caret_and_hint(kayparse, write):
    rules = write("my.kay", "A = B\nS -> NP VP\nNP.1 VP.1 S(1)\n")
    code, out, err = kayparse("parse", rules, "-s", "A")
    assert (code, out) == (2, "")
    assert [line[:8] for line in err.splitlines() if ": error: " in line] == [
        "my.kay:2",
        "my.kay:3",
    ]
    assert err.count("^\n") == err.count("hint: ") == 2
    assert "NP.1 VP.1 = S(1)" in err


def test_curly_quotes_are_read_as_meant(kayparse, write):
    rules = write("my.kay", "%goal S\n“up”.1 ‘PRP$’.1 = S(1)\n")
    assert kayparse("parse", rules, "-s", "up my/PRP$")[:2] == (0, "(S up (PRP$ my))\n")


def test_a_sound_blocking_rule_is_no_error(kayparse, write):
    rules = write("my.kay", "A.1 = S(1)\nA.1 B.1\n")
    assert kayparse("parse", rules, "-s", "A", "--goal", "S") == (0, "(S (A))\n", "")


def test_a_binary_file_or_a_folder_gets_one_line(kayparse, write):
    for path in (write("picture", bytes(range(256))), "."):
        for arguments in (["pets.kay", path], [path, "-s", "A"]):
            code, out, err = kayparse("parse", *arguments)
            assert (code, out, err.count("\n")) == (2, "", 1)


def test_the_c_locale_gets_utf8(start):
    bare = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "PYTHONIOENCODING": ""}
    process = start("parse", "pets.kay", "-s", "café/N 睡/V", env=bare)
    assert process.communicate() == ("(S (NP (N café)) (V 睡))\n", "")


def test_an_output_that_lacks_a_character_says_so_once(start):
    sentences = ["-s", "\x1b/N a/V", "-s", "café/N 睡/V", "-s", "猫/N a/V"]
    process = start("parse", "pets.kay", *sentences, env={"PYTHONIOENCODING": "ascii"})
    out, err = process.communicate()
    assert out.splitlines()[1] == "(S (NP (N caf\\xe9)) (V \\u7761))"
    assert err.startswith("kayparse: note: the output is in ascii")
    assert err.count("\n") == err.count("such as \\xe9") == 1
