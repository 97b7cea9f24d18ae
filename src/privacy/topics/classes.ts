/**
 * Sets of words that patterns share. The other `$` names are tags on single words:
 * `$name`, `$he`, `$him`, `$his`, `$customer`, `$org` and `$software` from the cast, `$num`, `$cash` and `$big` from digits.
 */
export const CLASSES: Readonly<Record<string, string>> = {
  $be: "am is are was were 's be been being has_been have_been had_been is_been 's_been is_being are_being was_being",
  $get: "get gets got getting gotten",
  $have: "have has had having 's is got have_got",
  $will: `will would might may could should must $be_going_to $be_about_to $be_planning_to $be_looking_to plan+_to
    want+_to need+_to have_to has_to had_to decide+_to $have_decided_to $be_trying_to threaten+_to $be_threatening_to
    intend+_to agree+_to chose_to`,
  $mulling: "thinking_about thinking_of considering planning_on talking_about contemplating exploring looking_at",
  $not: "not never no_longer",
  $dont:
    "do_not never please_not let_us_not should_not can_not must_not better_not rather_not rather_you_did_not not_to",
  $det: "a an the this that our my your their $his some another any these those",
  $we: "i we",

  $role: `manager+ boss colleague+ coworker+ co_worker+ teammate+ intern interns contractor+ new_hire new_guy guy
    engineer engineers developer developers dev devs designer designers tech_lead team_lead director vp ceo cto cfo coo
    founder founders cofounder+ co_founder+ direct_report+ employee+ supervisor junior student recruiter salesperson
    president chairman executive executives officer`,
  $staff: `people employees staff engineers developers devs folks contractors workforce positions roles heads
    team_members colleagues interns managers salespeople reps`,
  $kin: `wife husband partner spouse girlfriend boyfriend fiance fiancee ex mom mum mother dad father parent parents son
    sons daughter daughters kid kids baby toddler brother sister sibling grandma grandmother grandpa grandfather aunt
    uncle cousin niece nephew family in_laws friend roommate little_one`,
  $relative: "my_$kin $his_$kin your_$kin our_$kin $name_'s_$kin my_child my_children",
  /** A particular person other than the speakers, as a subject, an object and an owner. */
  $person: "$name $he my_$role our_$role that_$role this_guy the_new_$role the_new_guy the_new_hire the_intern",
  $whom: "$name $him my_$role our_$role that_$role the_new_hire the_intern the_contractor",
  $whose: "$his $name_'s",
  /** The same, with the speakers. */
  $someone: "i you $person $relative",
  $anyones: "my your $whose",

  $company: "$customer $org $org_$org",
  $client: `$customer $company that_customer this_customer the_customer that_account biggest_$buyer largest_$buyer
    major_$buyer big_$buyer key_$buyer top_$buyer enterprise_$buyer large_$buyer`,
  $buyer: "customer customers client clients account accounts",
  $money: `$cash $num_dollars $num_euros $num_pounds $num_grand $num_bucks $num_$scale_dollars $num_$scale_euros
    million_dollar+ $num_figure+`,
  $scale: "million millions mil billion thousand k grand",
  $amount: "$money $big $num_$scale a_million a_billion millions",
  $period: "quarter quarters year years month months q1 q2 q3 q4 fiscal half",
  $moved: `up down grew grow+ increase+ decrease+ decline+ drop+ fell rose flat double+ triple+ shrank shrink+ improve+
    dip+ slip+ exceed+ miss+ tank+ came_in total+`,
  $news: "news information info conversation part bit one stuff discussion matter",
  $anybody: "anyone anybody everyone others people the_team the_others the_rest a_soul $name $him",

  $seems: "$be seem+ seem+_to_be can_be $get become+ became $have_become comes_across_as came_across_as act+ $will_be",
  $flawed: `lazy sloppy careless incompetent useless hopeless clueless unreliable unprofessional rude arrogant toxic abrasive
    condescending dismissive defensive aggressive hostile dishonest manipulative disrespectful immature insecure selfish
    stubborn obnoxious annoying insufferable unbearable mediocre disorganized disorganised disengaged unmotivated
    unresponsive unproductive ineffective inept creepy sexist racist inappropriate negative combative controlling petty
    stupid dumb terrible_at bad_at awful_at weak_at overconfident overrated territorial moody unqualified irresponsible
    patronizing difficult nasty mean_to bossy erratic inconsistent subpar`,
  $able: `brilliant talented smart sharp gifted capable competent reliable dependable diligent thorough hardworking amazing
    fantastic outstanding exceptional excellent incredible phenomenal impressive good_at great_at great_with good_with
    good_enough strong skilled productive proactive mature patient organized conscientious ready_to_lead team_player`,
  $character: `jerk idiot moron asshole bully liar nightmare disaster liability bottleneck diva slacker narcissist control_freak
    micromanager pain mess genius rockstar rock_star superstar star natural asset dead_weight weakest_link
    $ranked_$role $ranked_person $ranked_leader $ranked_programmer $ranked_performer $ranked_hire $ranked_communicator $ranked_mentor`,
  $ranked:
    "best worst strongest weakest smartest sharpest great terrible bad poor brilliant weak strong awful amazing fantastic top",
  $conduct: `miss+ interrupt+ ignore+ blame+ complain+ argue+ break+ forget+ listen+ deliver+ finish+ show+_up late
    disappear+ skip+ dismiss+ undermine+ admit+ apologize+ respond+ making_excuses messing screwing`,
  $misstep: `interrupt+ ignored ignores blames blamed argues undermine+ insult+ mocked ghosted overpromise+ messed_up
    screwed_up botched bombed disappears stormed rolled_$his_eyes struggles struggled`,

  $illness: `cancer tumor tumour leukemia lymphoma diabetes dementia alzheimer alzheimers parkinson parkinsons epilepsy
    seizure+ hiv aids std sti herpes hepatitis lupus crohn multiple_sclerosis arthritis asthma pneumonia heart_attack
    heart_condition heart_disease heart_failure a_stroke aneurysm kidney_failure kidney_disease kidney_stones long_covid
    miscarriage endometriosis infertility concussion autoimmune chronic_pain chronic_illness chronic_fatigue migraines
    depression anxiety bipolar schizophrenia ptsd ocd adhd autism anorexia bulimia eating_disorder insomnia
    panic_attack+ anxiety_attack+ mental_illness nervous_breakdown mental_breakdown addiction alcoholism postpartum
    high_blood_pressure hypertension ulcer+ hernia disorder disease`,
  $treatment: `surgery chemo chemotherapy radiation radiotherapy dialysis biopsy mri ct_scan ultrasound colonoscopy
    mammogram transplant ivf rehab therapy counseling counselling antidepressants medication medications meds insulin
    blood_work bloodwork blood_test+ hospice abortion physiotherapy prozac zoloft lexapro xanax adderall`,
  $distressed: `depressed suicidal burned_out burnt_out burning_out miserable hopeless worthless lonely falling_apart
    grieving heartbroken traumatized at_breaking_point not_okay not_coping a_wreck in_a_dark_place in_a_bad_place`,
  $takings: `revenue revenues arr mrr sales bookings billings profit profits margin margins ebitda earnings income
    cash_flow turnover eps expenses opex capex`,
  $lawyer: "lawyer lawyers attorney attorneys counsel solicitor solicitors law_firm legal_team legal_department",
  $regulator: `regulator regulators sec ftc doj fda irs fcc ico eeoc osha finra cfpb attorney_general
    department_of_justice data_protection_authority european_commission`,
  $upset: `unhappy furious angry upset livid pissed frustrated mad annoyed irate dissatisfied disappointed fed_up not_happy
    not_pleased not_thrilled losing_patience up_in_arms fuming`,
};
