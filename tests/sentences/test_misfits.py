"""Files that are nearly in a format are read as meant, or get a note that names the cause."""

import io
import sys

import pytest

from kayparse.sentences import ReadOptions, read_file, read_sentence

RULES = ReadOptions(known_labels=frozenset({"S", "NP", "DT", "NN", "A", "B"}))
LEXICON = RULES._replace(plain_text=True, known_words=frozenset({"the", "dog", "A"}))
BODIES = {
    "vertical": "the\tDT\ndog\tNN\n\na\tDT\ncat\tNN\n",
    "penn": "( (NP (DT the)\n      (NN dog)) )\n(NP (DT a)\n    (NN cat))\n",
    "conllu": "# sent_id = x\n1\tthe\t_\t_\tDT\t_\t_\t_\t_\t_\n2\tdog\t_\t_\tNN\t_\t_\t_\t_\t_\n",
    "apertium": "^the/the<DT>$ ^dog/dog<NN>$\n",
}


class Pipe(io.BytesIO):
    def seekable(self):
        return False


@pytest.fixture
def read(monkeypatch):
    def read(text, options=RULES, stream=io.BytesIO):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(stream(text.encode())))
        notes = []
        found = [
            each.problem or (each.id, each.text) for each in read_file("-", options, notes.append)
        ]
        return found, [f"{note.place.line}: {note.message}" for note in notes]

    return read


@pytest.mark.parametrize("options", [RULES, LEXICON], ids=["tags", "words"])
@pytest.mark.parametrize("name", BODIES)
@pytest.mark.parametrize(
    ("title", "skipped"),
    [
        ("My corpus, part 2\n", "1: this line is"),
        ("# a comment\nExported 12/03/2024\n\n", "2: this line is"),
        (";; Section one\n;;\n% of the treebank\n\n", "1: lines 1 to 3 are"),
    ],
)
def test_a_title_is_skipped_with_a_note(title, skipped, name, options, read):
    sentences, notes = read(title + BODIES[name], options)
    assert (sentences, []) == read(BODIES[name], options)
    assert notes == [f"{skipped} skipped as a title, since what follows is in the {name} format"]


@pytest.mark.parametrize("name", ["vertical", "penn", "conllu"])
def test_a_pipe_is_not_read_ahead_and_gets_a_note(name, read):
    sentences, (note,) = read("My corpus\n" + BODIES[name], stream=Pipe)
    assert sentences[0] == ("1", "My corpus")
    assert note.endswith(f"this looks like the {name} format, but the lines above it do not")


@pytest.mark.parametrize("first", ["a/XX cat/YY\n", "A B X\n", "a_XX cat_YY\n", "x y\n" * 6])
def test_sentences_above_a_tree_are_no_title(first, read):
    sentences, notes = read(first + "(NP (NN dogs))\n")
    assert (len(sentences), notes) == (first.count("\n") + 1, [])


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("word,tag\nthe,DT\ndog,NN\n", "2: this looks like columns that are separated by commas"),
        ('"the";"DT"\n"dog";"NN"\n', "1: this looks like columns that are separated by semicolons"),
        ("1,the,DT\n2,dog,NN\n", "1: this looks like columns that are separated by commas"),
        ("the DT\ndog NN\n\ncats NN\n", "1: this looks like a word and its tag on each line"),
        ("DT\tthe\nNN\tdog\n", "1: the tags seem to be in column 1"),
        ("1\tThe\tDT\n2\tdog\tNN\n", "1: the tags seem to be in column 3"),
    ],
)
def test_other_columns_are_named_once(text, note, read):
    assert read(text)[1] == [note]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("A B\nB A\n", RULES),
        ("A\tB\nB\tA\n", RULES),
        ("A\tX\nB\tY\nA\tB\n", RULES._replace(format="symbols")),
        ("the/DT NN\na/DT NN\n", RULES),
        ("a/DT ,/, b/NN\na/DT ;/: b/NN\n", RULES),
        ("A\tDT\ndog\tNN\n\nA\tDT\ncat\tNN\n", RULES),
        ("the A\ndog A\n", LEXICON),
    ],
)
def test_sound_files_get_no_note(text, options, read):
    assert read(text, options)[1] == []


def test_a_row_that_has_lost_its_word_is_an_error(read):
    (problem, second), _ = read("the\tDT\n\tNN\n\n\ta\tDT\n\tcat\n")
    assert (problem.place.line, second) == (2, ("2", "a/DT cat"))
    assert problem.message == "this row has the tag 'NN', and no word before its tab"


def test_an_argument_in_utf8_is_read_in_the_c_locale():
    assert read_sentence("café/NN".encode().decode("ascii", "surrogateescape")).text == "café/NN"
    assert read_sentence("caf\udce9/NN").problem
