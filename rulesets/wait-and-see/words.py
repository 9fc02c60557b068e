"""Word lists. Nouns and verbs stand in their base forms; lexicon.py inflects them."""

# Each key is the features of the words that follow it.
FUNCTION_WORDS = {
    "det takes-singular takes-plural takes-mass": "the my your its our their no",
    "det takes-singular takes-plural takes-mass alone": "his some any",
    "det takes-singular takes-plural takes-mass wh": "whose",
    "det takes-singular takes-plural takes-mass wh alone": "what",
    "det takes-singular takes-plural takes-mass wh alone relative": "which",
    "det takes-singular takes-plural takes-mass pronoun singular accusative animate": "her",
    "det takes-singular": "a an",
    "det takes-singular alone": "another each either neither",
    "det takes-singular dating": "every",
    "det takes-singular takes-mass alone dating": "this",
    "det takes-singular takes-mass alone that relative": "that",
    "det takes-plural alone": "these those",
    "det takes-plural takes-mass alone": "most more enough",
    "det takes-plural takes-mass alone predet preverbal": "all",
    "det takes-plural alone predet preverbal": "both",
    "det takes-mass alone": "much",
    "number takes-singular alone": "one 1",
    "number takes-plural alone": """many several few two three four five six seven eight nine ten
        eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen twenty thirty
        forty fifty sixty seventy eighty ninety""",
    "pronoun i nominative animate": "i",
    "pronoun singular nominative animate": "he she",
    "pronoun plural nominative animate": "we they",
    "pronoun plural animate": "you",
    "pronoun singular plural": "none mine yours hers ours theirs",
    "pronoun singular": "it something nothing everything anything",
    "pronoun singular animate": "someone somebody everyone everybody anyone anybody nobody",
    "pronoun singular accusative animate": "me him myself yourself himself herself",
    "pronoun plural accusative animate": "us ourselves yourselves themselves",
    "pronoun plural accusative": "them",
    "pronoun singular accusative": "itself",
    "pronoun singular plural animate wh relative": "who",
    "pronoun singular plural animate wh relative accusative": "whom",
    "wh-adverb": "when where why how",
    "prep": """about above across after against along amid among around at before behind below
        beneath beside between beyond despite during except for from in inside into near on onto
        outside over past since through throughout toward towards under underneath unlike until upon
        via with within without""",
    "prep by": "by",
    "prep of": "of",
    "prep to": "to",
    "prep particle": "up down off out",
    "adverb particle": "away back",
    "adverb": """abroad afterward afterwards again aloud anyway anywhere downstairs downtown earlier
        early everywhere fast forever here indeed indoors instead late later maybe now nowhere
        outdoors overnight perhaps somewhere then there today together tonight too twice upstairs
        well yet""",
    "adverb dating": "yesterday tomorrow",
    "adverb preverbal": """almost already also always even ever just never often once seldom somehow
        sometimes soon still""",
    "ago": "ago",
    "not preverbal": "not n't",
    "degree": "very quite rather so",
    "adj dating": "last next",
    "title": "mr mrs ms dr prof",
    "clitic": "'s",
    "stop period": ".",
    "stop": "!",
    "stop query": "?",
    "comma": ",",
    "conjunction": "and or but nor if because although though unless while whether than as",
}

MODALS = "can could may might must shall should will would"
NEGATED_MODALS = "can't cannot won't shan't ca wo"

NAMES = """adam alan albert alex alice amy andrew ann anna anne barbara ben beth betty bill bob
    boston brian carl carol charles chris claire dan daniel dave david diana dick doris ed edward
    elizabeth ellen emily emma england eric eve france frances frank fred george grace hans harry
    helen henry ian jack jacob james jane janet jean jeff jill jim joan joe john joseph julia kate
    kay ken kim laura lee lewis linda lisa london louis lucas lucy marcus margaret maria mark martha
    martin mary max may michael mike mitch nancy nicholas nick olivia paris pat paul peter phil
    rachel ralph richard robert rose ruth sally sam sandy sara sarah simon sophie steve sue susan
    ted thomas tim tom tony walter will william"""

ANIMATE_NOUNS = """actor actress admiral adult agent animal artist assistant athlete aunt author
    baby baker banker barber bear bird boss boy brother burglar butcher butler captain cardinal cat
    chef chicken child citizen clerk client clown coach colleague cook cop corporal cousin cow
    criminal critic crook customer dancer daughter dean deer dentist deputy detective director
    doctor dog donkey driver duck editor elephant employee enemy engineer executive expert farmer
    father fireman fish fox friend gangster gardener general gentleman girl goat goose grandfather
    grandmother guard guest guy hero horse hunter husband janitor journalist judge kid king kitten
    knight lad lady lawyer leader librarian linguist lion lunatic maid man manager marshal mayor
    mechanic member minister monk monkey mother mouse musician nanny native neighbor neighbour
    nephew niece nurse officer owner ox painter parent passenger patient person pig pilot pirate
    player poet policeman pony postman president priest prince princess principal prisoner professor
    programmer pupil puppy queen rabbit rat reader relative reporter rider rival robber sailor
    scholar scientist secretary senator servant sheep sheriff singer sister soldier son spy stranger
    student teacher thief tiger tourist tutor uncle visitor waiter waitress wife witness wolf woman
    worker writer"""

NOUNS = """answer apple arrow article bag ball banana bank barn basket bed bell bicycle bike boat
    bone book bottle box bridge bus cake camera candy car card carrot castle chair chapter church
    city class coat coin college computer cookie country course cup desk diary dictionary dish doll
    dollar door dress egg essay exam family farm fence field file film flower foot forest game
    garden gate gift glass grade gun hall hand hat hill home hospital hotel house idea job key
    kitchen kite knife lake lamp leaf lecture lesson letter library list magazine map market meal
    medal meeting message mountain movie museum name newspaper note notebook novel office orange
    package page painting paper parcel park party pear pen pencil phone photo piano picture pie plan
    plant poem present prize problem puzzle question quiz race report ring river road room sandwich
    school sentence shelf ship shirt shoe shop song stable station stick stone store story street
    sweet table task telescope test textbook ticket tool tooth town toy train tree truck truth
    village wall window word"""

MASS_NOUNS = """advice bread breakfast cake candy cheese class coffee college dinner food fruit gold
    hay help history home homework information love lunch mail math meat medicine milk money music
    news paper rice school science soup tea time water wine work"""

TIME_NOUNS = """afternoon autumn day evening friday hour minute monday month morning night saturday
    spring summer sunday thursday time tuesday wednesday week weekend winter year"""

# Verbs that are nouns only now and then.
ALSO_NOUNS = """attack call change chase claim dance dream drink fall fight fly help hope kiss look
    love need offer order play promise request ride run shot show smile start talk try visit walk
    watch wish work"""

# Nouns that join the next noun even where that could stand alone, as in "the school books".
MODIFIERS = "college history math music school science"

ADJECTIVES = """absent afraid ancient angry anxious awkward bad bald beautiful best better big
    bitter black bland bleak blind blond blue blunt bold brave brief bright brilliant brisk british
    broad brown busy calm careful cheap childish clever coarse cold common complex confident cool
    corrupt crisp crooked cruel cunning cute damp dark dead deaf dear decent deep dense different
    difficult diligent dim dirty distant dreary dry dull dumb dutch eager easy elderly elegant empty
    english entire evil excellent expensive faint fair false famous fat feeble fierce final fine
    first flat fond foolish foreign former frail french fresh friendly full funny gentle glad golden
    good grand gray great green grey grim gruff guilty hairy handsome happy hard harsh heavy high
    hollow honest hot huge humble hungry idle ignorant ill immense impatient important innocent
    intelligent interesting irish jolly keen kind lame large lazy little lively lonely long loose
    loud lovely low lucky mad main meek mere mild modern modest naked narrow neat new nice nimble
    noisy numb obedient obscure odd old older other pale pink plain pleasant plump polite poor
    popular precise pretty private proper proud prudent pure purple quick quiet rare raw ready real
    recent red reluctant remote rich right ripe rough round rude rugged sacred sad safe same scary
    second selfish severe shabby shallow sharp short shrewd shy sick silent silly simple sincere
    slender slim slow sly small smart smooth smug sober soft solemn sore sour spanish stale steep
    stern stiff stout strange strict strong stubborn subtle superb swift tall tame tender thick thin
    third tight tiny tired tough true ugly urgent vague vain vast vile violent warm weak weary wet
    white whole wicked wide wild wise wooden worse worst wretched wrong yellow young younger"""

IRREGULAR_PLURALS = """child:children deer:deer fish:fish foot:feet goose:geese hero:heroes
    knife:knives leaf:leaves mouse:mice ox:oxen person:people quiz:quizzes sheep:sheep shelf:shelves
    thief:thieves tooth:teeth wife:wives wolf:wolves"""

# What may follow each verb. A verb has the frames of every list that it is in.
VERBS = {
    "intransitive": """agree apologize appear argue arrive bark belong care come complain cry die
        disappear dream fall gallop go happen hope jump laugh lie listen live look object rely reply
        rise run seem shout sit sleep smile snore stand stay stumble swim talk think travel trot
        vanish wait""",
    "transitive": """accept accuse admire admit adopt advise allow annoy approach arrest avoid award
        beat beg believe bite blame blind book bore borrow bother bribe bring bully bury buy calm
        capture carry catch chase choose claim coach collect consider contain convince cool corrupt
        criticize cut deceive defeat defend deliver deny describe destroy dim discover discuss
        dislike distribute donate doubt dry employ empty encourage enjoy envy examine expect explain
        feed feel find fire fix follow fool forbid force forgive frighten get give grade grant greet
        guard hand harm hate hear hire hit hold hug humble hurt ignore impress inform injure insult
        interview introduce invite judge keep kick kill kiss lay lead lend let lift like list loan
        love mail make mark mention miss murder name narrow need nurse obey obscure offer order owe
        own pay permit persuade phone pick pity plant please post praise prefer present promise
        protect pull punish push put question reach receive recognize recommend remind repair report
        request rescue respect review reward rob save say scare scold see seek select send set shake
        share ship show shut smooth solve spend stab steady steal store strike suggest support
        surprise suspect take tame tear tell test thank throw tidy train treat trust tutor urge use
        want warm warn wear welcome wet witness wound""",
    "intransitive transitive": """answer ask attack call fight follow forget help hurry join know
        leave marry meet notice pay remember serve shoot signal teach understand visit watch
        worry""",
    # "Who does John want to win?" asks for a subject, since the objects of these are things.
    "intransitive transitive of-things": """bake begin blow break build burn change check clean
        climb close continue cook copy dance decide dig draw drink drive drop eat enter escape fail
        finish float fly freeze grow hang hide hunt learn lose move open paint pass plan play race
        read return ride ring roll sail sell sign sing sink speak start stop study sweep try turn
        wake walk wash win work write""",
    "dative": """ask award bake bring build buy cook feed find get give grant hand leave lend loan
        mail make offer owe pass pay post promise read sell send serve ship show sing teach tell
        throw write""",
    # These seldom go without a recipient.
    "giving": "award give grant hand lend loan offer owe send show",
    # John wants to read.
    "infinitive": """agree appear ask attempt beg begin choose claim come continue decide deserve
        desire expect fail forget get go happen hate hope intend learn like love manage mean need
        offer plan prefer prepare pretend promise refuse remember seem start tend threaten try wait
        want wish yearn""",
    "motion": "come go",
    # John wants [Mary to read].
    "subject-infinitive": """believe consider desire expect hate intend know like love mean need
        prefer say suppose think want wish""",
    # John persuades Mary [to read].
    "object-infinitive": """advise allow ask beg choose convince encourage forbid force get help
        hire invite order pay permit persuade remind teach tell trust urge warn""",
    # John promises Mary [to read], and it is John who reads.
    "promise": "promise",
    # John makes [Mary read].
    "bare-infinitive": "hear help let make see watch",
    "gerund": "avoid begin continue enjoy finish hate keep like love prefer start stop try",
    # John says [that Mary reads].
    "clause": """admit agree believe claim decide deny discover doubt dream expect explain feel
        forget hear hope know learn notice promise realize remember report say suggest suppose
        suspect think understand wish""",
    # John tells Mary [that Sue reads].
    "object-clause": "convince inform persuade promise remind tell warn",
    "linking": "appear become feel get look remain seem stay",
    "transitive of-things": "become",
}

# base:past:participle, or base:past where the two are the same.
IRREGULAR_VERBS = """beat:beat:beaten become:became:become begin:began:begun bite:bit:bitten
    blow:blew:blown break:broke:broken bring:brought build:built buy:bought catch:caught
    choose:chose:chosen come:came:come cut:cut dig:dug draw:drew:drawn drink:drank:drunk
    drive:drove:driven eat:ate:eaten fall:fell:fallen feed:fed feel:felt fight:fought find:found
    fly:flew:flown forbid:forbade:forbidden forget:forgot:forgotten forgive:forgave:forgiven
    freeze:froze:frozen get:got:got/gotten give:gave:given go:went:gone grow:grew:grown hang:hung
    hear:heard hide:hid:hidden hit:hit hold:held hurt:hurt keep:kept know:knew:known lay:laid
    lead:led learn:learned/learnt leave:left lend:lent let:let lose:lost make:made mean:meant
    meet:met pay:paid put:put read:read ride:rode:ridden ring:rang:rung rise:rose:risen run:ran:run
    say:said see:saw:seen seek:sought sell:sold send:sent set:set shake:shook:shaken shoot:shot
    show:showed:shown/showed shut:shut sing:sang:sung sink:sank:sunk sit:sat sleep:slept
    speak:spoke:spoken spend:spent stand:stood steal:stole:stolen strike:struck sweep:swept
    swim:swam:swum take:took:taken teach:taught tear:tore:torn tell:told think:thought
    throw:threw:thrown understand:understood wake:woke:woken wear:wore:worn win:won
    write:wrote:written"""

# Verbs of several syllables that double their last letter.
DOUBLING = "admit begin forbid forget permit prefer"
