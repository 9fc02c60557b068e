# Marpa's C core, through the thin interface, which puts the least Perl around it.
# Reads a task as JSON. Prints the CPU seconds to load and to parse, then each sentence's count.
use strict;
use warnings;
no warnings 'recursion';

use JSON::PP;
use Marpa::R2;
use Math::BigInt;
use Time::HiRes qw(clock_gettime CLOCK_PROCESS_CPUTIME_ID);

sub now { return clock_gettime(CLOCK_PROCESS_CPUTIME_ID) }

my $task = decode_json( do { local $/; <STDIN> } );

my $began   = now();
my $grammar = Marpa::R2::Thin::G->new( { if => 1 } );
my %symbols;
for my $rule ( @{ $task->{rules} } ) {
    my ( $left, @right ) = map { $symbols{$_} //= $grammar->symbol_new() } @{$rule};
    $grammar->rule_new( $left, \@right );
}
$grammar->start_symbol_set( $symbols{ $task->{start} } );
$grammar->precompute();
my $load = now() - $began;
$grammar->throw_set(0);

# The packed forest, which Marpa calls a bocage; undefined where there is no parse.
sub forest_of {
    my ($words) = @_;
    my $recognizer = Marpa::R2::Thin::R->new($grammar);
    $recognizer->ruby_slippers_set(1);
    $recognizer->start_input();
    for my $word ( @{$words} ) {
        return if !defined $word or $recognizer->alternative( $symbols{$word}, 1, 1 );
        $recognizer->earleme_complete();
    }
    return Marpa::R2::Thin::B->new( $recognizer, $recognizer->latest_earley_set() );
}

sub trees_under {
    my ( $forest, $node, $known ) = @_;
    return 1 if !defined $node or $node < 0;
    return $known->{$node} //= do {
        my $sum = Math::BigInt->bzero();
        for my $way ( $forest->_marpa_b_or_node_first_and($node)
            .. $forest->_marpa_b_or_node_last_and($node) )
        {
            my $before = $forest->_marpa_b_and_node_predecessor($way);
            my $last   = $forest->_marpa_b_and_node_cause($way);
            $sum += trees_under( $forest, $before, $known ) * trees_under( $forest, $last, $known );
        }
        $sum;
    };
}

my $parse = 0;
my @counts;
for my $words ( @{ $task->{sentences} } ) {
    $began = now();
    my $forest = forest_of($words);
    $parse += now() - $began;
    push @counts, $forest ? trees_under( $forest, $forest->_marpa_b_top_or_node(), {} ) : 0;
}
print join( ' ', $load, $parse, @counts ), "\n";
